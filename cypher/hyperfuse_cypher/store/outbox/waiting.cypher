// The oldest runs that wait for the webhook, and whether its node must be made or renewed.
RETURN NOT EXISTS { MATCH (w:HyperfuseWebhook) WHERE w.expiresAt > datetime() + duration('P6D') } AS due,
  COUNT { (:HyperfuseMessage) } AS count,
  COLLECT {
    MATCH (message:HyperfuseMessage) RETURN message{.id, .at, .run, ref: elementId(message)}
    ORDER BY message.at, message.sequence LIMIT $most
  } AS messages
