// The runs, newest first. In format 1 a run has no key, and is known by its counters.
MATCH (run:FrameRun {hypergraph: $hypergraph})
WHERE (run.key =~ 'r-[0-9a-f]{16}'
    OR (run.key IS NULL AND run.framesUnchanged IS NOT NULL AND run.computeMillis IS NOT NULL))
  AND ($after IS NULL OR run.startedAt > $after)
RETURN properties(run) AS properties ORDER BY run.startedAt DESC
