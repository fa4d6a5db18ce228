// Become or stay the one service that sends, for some seconds. The first SET locks the node before it is read.
MATCH (webhook:HyperfuseWebhook) WITH webhook ORDER BY elementId(webhook) LIMIT 1
SET webhook.locked = true REMOVE webhook.locked
WITH webhook WHERE webhook.sender = $sender OR NOT coalesce(webhook.claimedUntil > datetime.realtime(), false)
SET webhook.sender = $sender, webhook.claimedUntil = datetime.realtime() + duration({seconds: $seconds})
RETURN webhook.sender AS sender
