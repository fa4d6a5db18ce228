// The sum of the frames' ranks.
MATCH (f:Frame {hypergraph: $hypergraph}) WHERE <<ourFrame(f)>>
RETURN sum(toIntegerOrNull(f.rank)) AS rank
