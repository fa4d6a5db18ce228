// Take a free or expired lease. The first SET locks the node before it is read. The clock is the server's.
MERGE (lease:HyperfuseLease {hypergraph: $hypergraph})
SET lease.locked = true REMOVE lease.locked
WITH lease, lease.holder IS NOT NULL AS inherited WHERE NOT inherited OR lease.expiresAt < datetime.realtime()
SET lease.holder = $holder, lease.expiresAt = datetime.realtime() + duration({seconds: $seconds})
RETURN inherited
