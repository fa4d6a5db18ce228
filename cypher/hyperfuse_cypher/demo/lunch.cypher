// Made-up data: each hyperedge is a canteen's set lunch. If every lunch is to cost the same, the items in a
// fusion class must have the same price. Juice and lassi fuse, though no two lunches differ only in them.
MATCH (item:Vertex {hypergraph: 'demo-lunch'})-[:FUSED_INTO]->(c:FusionClass)
WHERE c.size > 1
WITH c, item ORDER BY item.id
WITH c, collect(item.id) AS samePrice
RETURN samePrice ORDER BY samePrice
