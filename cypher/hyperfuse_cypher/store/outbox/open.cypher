// Have every process keep its runs for the webhook, for a week more.
MERGE (webhook:HyperfuseWebhook) SET webhook.expiresAt = datetime() + duration('P7D')
