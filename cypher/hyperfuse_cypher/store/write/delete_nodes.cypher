// Derived nodes that are no longer wanted. Our relationships to them have gone before, in batches.
UNWIND $rows AS row
<<find>>
DETACH DELETE n
