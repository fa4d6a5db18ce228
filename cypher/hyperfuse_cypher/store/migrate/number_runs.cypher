// Number the runs, of which there are at most a hundred, and give those of format 1 a key.
MATCH (run:FrameRun {hypergraph: $hypergraph}) WHERE <<ourFrameRun(run)>>
WITH run ORDER BY run.startedAt
WITH collect(run) AS runs
UNWIND range(1, size(runs)) AS sequence
WITH runs[sequence - 1] AS run, sequence
SET run.sequence = sequence, run.key = coalesce(run.key, 'r-' + right(replace(randomUUID(), '-', ''), 16))
RETURN max(sequence) AS last
