// When each recorded run began, in the order of recording, and whether earlier runs have been forgotten.
MATCH (run:FrameRun) WHERE run.hypergraph IN $names AND run.startedAt IS :: ZONED DATETIME NOT NULL
WITH run, coalesce(toIntegerOrNull(run.sequence), 0) AS sequence ORDER BY sequence, run.startedAt
RETURN run.hypergraph AS name, collect(run.startedAt) AS times, min(sequence) > 1 AS truncated
