// Keep a run for the webhook, if a service has had one in the last week and not too many runs are waiting.
MATCH (webhook:HyperfuseWebhook) WHERE webhook.expiresAt > datetime() AND COUNT { (:HyperfuseMessage) } < $most
WITH webhook LIMIT 1
CREATE (:HyperfuseMessage {id: 'msg_' + randomUUID(), at: datetime.realtime(), sequence: $sequence, run: $run})
