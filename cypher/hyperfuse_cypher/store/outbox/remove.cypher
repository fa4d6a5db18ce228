// A message that the receiver has taken.
MATCH (message) WHERE elementId(message) = $ref AND 'HyperfuseMessage' IN labels(message)
DETACH DELETE message
