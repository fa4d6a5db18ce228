// Take a lease that nobody has, if the hypergraph is still at this revision. The uniqueness constraint makes
// other writers wait for the end of this transaction.
MERGE (lease:HyperfuseLease {hypergraph: $hypergraph}) ON CREATE SET lease.holder = $holder
WITH lease WHERE lease.holder = $holder
MATCH (h:Hypergraph {name: $hypergraph}) WHERE h.revision = $revision
RETURN lease.holder AS holder
