// Hyperedges that no query on the graph model can see yet. An element id can be reused, so a member's id
// is checked too, and the caller checks the total.
UNWIND $rows AS row
CREATE (e:HyperfuseStagedEdge) SET e = row[0], e.hyperfuseFor = $hypergraph
WITH e, row
UNWIND row[1] AS member
MATCH (v) WHERE elementId(v) = member[0]
WITH e, v, member WHERE v['id'] = member[1]
CREATE (v)-[m:MEMBER_OF]->(e) SET m = member[2]
RETURN count(m) AS memberships
