// The properties of some vertices, or of some hyperedges.
<<match>>
RETURN properties(v) AS properties
