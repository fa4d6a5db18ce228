// Who holds a lease. Takes no lock, so a paused holder cannot block it.
MATCH (lease:HyperfuseLease {hypergraph: $hypergraph})
RETURN lease.holder AS holder, lease.expiresAt < datetime.realtime() AS expired
