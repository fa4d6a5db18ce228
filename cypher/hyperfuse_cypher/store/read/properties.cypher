// One node's properties, for a message about it.
MATCH (n) WHERE elementId(n) = $ref RETURN properties(n) AS properties
