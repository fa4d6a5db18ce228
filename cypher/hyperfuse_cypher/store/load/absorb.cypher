// One bounded step of merging staged nodes into nodes that have their id: a known vertex that an append
// has attributes for, or a node that a user wrote while the load ran.
MATCH (staged:<<Staged>> {hyperfuseFor: $hypergraph})
WITH staged, {id: staged.id} AS row
<<find>>
WITH staged, n LIMIT $rows
CALL (staged, n) { MATCH (staged)-[m:MEMBER_OF]->(e) CREATE (n)-[copy:MEMBER_OF]->(e) SET copy = properties(m) }
CALL (staged, n) { MATCH (v)-[m:MEMBER_OF]->(staged) CREATE (v)-[copy:MEMBER_OF]->(n) SET copy = properties(m) }
SET n += properties(staged)
REMOVE n.hyperfuseFor, n.hyperfuseClasses
DETACH DELETE staged
RETURN count(n) AS done
