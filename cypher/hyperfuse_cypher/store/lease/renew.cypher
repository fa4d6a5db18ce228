// Extend a lease that is still ours. Every write ends with this, and commits only if it returns a row.
MATCH (lease:HyperfuseLease {hypergraph: $hypergraph})
SET lease.locked = true REMOVE lease.locked
WITH lease WHERE lease.holder = $holder
SET lease.expiresAt = datetime.realtime() + duration({seconds: $seconds})
RETURN lease.holder AS holder
