// New derived relationships. On the hint, see parts/owned_find.
UNWIND $rows AS row
<<find>>
WITH n, row
MATCH (target:<<Target>> {hypergraph: $hypergraph, key: row.target}) USING INDEX SEEK target:<<Target>>(hypergraph, key)
CREATE (n)<<link>>(target) SET link.count = row.count
