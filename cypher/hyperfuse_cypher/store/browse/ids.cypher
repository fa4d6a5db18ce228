// The ids and names of some vertices, or of some hyperedges.
<<match>>
RETURN DISTINCT <<id(v)>> AS id, <<name(v)>> AS name
