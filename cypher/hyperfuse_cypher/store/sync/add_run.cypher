// Add a run to the history with the next number, and forget the oldest. If someone has deleted the Hypergraph
// node, which has the last number, the runs still tell it.
MATCH (h:Hypergraph {name: $hypergraph}) WHERE <<ourHypergraph(h)>>
WITH h, COLLECT {
  MATCH (old:FrameRun {hypergraph: $hypergraph}) WHERE <<ourFrameRun(old)>> RETURN old ORDER BY old.startedAt DESC
} AS earlier
SET h.runSequence = 1 + head([last IN [h.runSequence, earlier[0].sequence, 0] WHERE last IS :: INTEGER NOT NULL])
CREATE (run:FrameRun {hypergraph: $hypergraph}) SET run += $run, run.sequence = h.runSequence
FOREACH (old IN earlier[$kept - 1..] | DETACH DELETE old)
RETURN run.sequence AS sequence
