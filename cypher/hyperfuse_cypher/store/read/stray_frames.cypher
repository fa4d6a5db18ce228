// The links from the Hypergraph node to a node that is not one of its frames.
MATCH (h:Hypergraph {name: $hypergraph}) WHERE <<ourHypergraph(h)>>
MATCH (h)-[link:HAS_FRAME]->(f)
WHERE NOT coalesce(f:Frame AND f.hypergraph = $hypergraph AND <<ourFrame(f)>>, false)
RETURN elementId(link) AS link
