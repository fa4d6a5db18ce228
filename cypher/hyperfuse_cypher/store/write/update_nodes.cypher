// Change our properties of derived nodes, and leave users' own as they are.
UNWIND $rows AS row
<<find>>
SET n += row.properties
