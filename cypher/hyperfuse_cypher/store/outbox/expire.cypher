// Forget a webhook that no service has had for a week, with what waits for it.
CALL () { MATCH (webhook:HyperfuseWebhook) WHERE webhook.expiresAt < datetime() DETACH DELETE webhook }
WITH 1 AS one WHERE NOT EXISTS { (:HyperfuseWebhook) }
MATCH (message:HyperfuseMessage) WITH message LIMIT 10000 DETACH DELETE message RETURN count(*) AS deleted
