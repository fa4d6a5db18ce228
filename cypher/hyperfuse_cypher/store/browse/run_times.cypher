// When each recorded run began, by hypergraph.
MATCH (run:FrameRun) WHERE run.hypergraph IN $names AND run.startedAt IS :: ZONED DATETIME NOT NULL
RETURN run.hypergraph AS name, collect(run.startedAt) AS times
