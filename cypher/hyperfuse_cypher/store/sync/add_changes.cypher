// Add a run's changes to the history, and forget the oldest.
UNWIND $changes AS properties
CREATE (change:FrameChange {hypergraph: $hypergraph}) SET change += properties
WITH count(change) AS added
MATCH (old:FrameChange {hypergraph: $hypergraph}) WHERE <<ourFrameChange(old)>>
WITH old ORDER BY old.at DESC, old.position SKIP $kept
DETACH DELETE old
