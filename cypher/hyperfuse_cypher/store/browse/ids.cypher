// The ids, names and element ids of some vertices, or of some hyperedges.
<<match>>
RETURN DISTINCT <<id(v)>> AS id, <<name(v)>> AS name, elementId(v) AS ref
