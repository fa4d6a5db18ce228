// The latest recomputes, newest first.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (run:FrameRun {hypergraph: $hypergraph})
WHERE run.key =~ 'r-[0-9a-f]{16}' OR (run.key IS NULL AND run.framesUnchanged IS NOT NULL) // format 1 had no key
RETURN run.startedAt AS startedAt, run.state AS state, run.framesComputed AS framesComputed,
  run.framesUnchanged AS framesUnchanged, run.framesFailed AS framesFailed, run.writes AS writes,
  run.readMillis AS readMillis, run.computeMillis AS computeMillis, run.writeMillis AS writeMillis,
  run.error AS error, run.changeCount AS changes, run.delayMillis AS delayMillis
ORDER BY startedAt DESC
LIMIT $limit
