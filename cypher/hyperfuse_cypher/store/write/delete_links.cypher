// Derived relationships that are no longer wanted, found from the end that has few.
UNWIND $rows AS row
<<find>>
WITH n, row
MATCH (n)<<link>>(target) WHERE target.<<targetKey>> = row.target
DELETE link
