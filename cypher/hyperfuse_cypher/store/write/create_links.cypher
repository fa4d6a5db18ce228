// New derived relationships.
UNWIND $rows AS row
<<find>>
WITH n, row
MATCH (target:<<Target>> {<<targetScope>><<targetKey>>: row.target}) <<targetHint>>
CREATE (n)<<link>>(target) SET link.count = row.count
