// Binds n to the node that row.id names. A user's key may have no index, so row.ref says where to look;
// an element id can be reused, so label and key decide.
MATCH (n) WHERE elementId(n) = row.ref
WITH n, row WHERE n:<<Label>> AND n[$key] = row.id
