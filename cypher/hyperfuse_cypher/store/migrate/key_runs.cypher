// Give the runs of format 1 the keys that mark them as ours. They are known by their counters.
MATCH (run:FrameRun {hypergraph: $hypergraph})
WHERE run.key IS NULL AND run.framesUnchanged IS NOT NULL AND run.computeMillis IS NOT NULL
WITH run LIMIT $rows
SET run.key = 'r-' + right(replace(randomUUID(), '-', ''), 16)
RETURN count(run) AS done
