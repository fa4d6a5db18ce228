// Give up a lease that is still ours.
MATCH (lease:HyperfuseLease {hypergraph: $hypergraph})
SET lease.locked = true REMOVE lease.locked
WITH lease WHERE lease.holder = $holder
DETACH DELETE lease
RETURN $holder AS holder
