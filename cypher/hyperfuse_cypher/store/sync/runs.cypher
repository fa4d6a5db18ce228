// The runs, newest first.
MATCH (run:FrameRun {hypergraph: $hypergraph}) WHERE <<ourFrameRun(run)>> AND ($after IS NULL OR run.startedAt > $after)
RETURN properties(run) AS properties ORDER BY run.startedAt DESC
