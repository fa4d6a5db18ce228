// A page of ids, with each node's element id, and how many memberships leave it, wherever they go.
<<page>>
RETURN collect(id) AS ids, collect(elementId(n)) AS refs, collect(COUNT { (n)-[:MEMBER_OF]->() }) AS degrees
