// Hypergraphs that someone is writing to, or was when they were killed.
MATCH (lease:HyperfuseLease) RETURN lease.hypergraph AS name
