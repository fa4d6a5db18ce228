// The names of some vertices.
<<match>>
RETURN <<id(n)>> AS id, <<name(n)>> AS name
