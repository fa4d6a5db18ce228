// Add a run to the history, and forget the oldest.
CREATE (run:FrameRun {hypergraph: $hypergraph}) SET run += $run
WITH count(run) AS added
MATCH (old:FrameRun {hypergraph: $hypergraph}) WHERE old.key =~ 'r-[0-9a-f]{16}'
WITH old ORDER BY old.startedAt DESC SKIP $kept
DETACH DELETE old
