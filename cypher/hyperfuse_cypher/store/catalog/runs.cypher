// The history, newest first.
MATCH (run:FrameRun {hypergraph: $hypergraph})
RETURN properties(run) AS run ORDER BY run.startedAt DESC
