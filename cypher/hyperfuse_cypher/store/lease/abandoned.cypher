// Hypergraphs whose last writer never finished.
MATCH (lease:HyperfuseLease) WHERE lease.expiresAt < datetime.realtime()
RETURN lease.hypergraph AS name
