// For a page of vertices: whether each is framed, and if it is in wanted classes, its name and their keys.
<<page>>
WITH n, id, [(n)-[:FUSED_INTO]->(c) WHERE c.hypergraph = $hypergraph | c] AS classes
WITH n, id, any(c IN classes WHERE <<ourFusionClass(c)>>) AS framed, [c IN classes WHERE <<wantedClass>> | c.key] AS keys
RETURN collect(id) AS ids, collect(framed) AS framed,
  collect(CASE WHEN keys = [] THEN [] ELSE [<<name(n)>>] + keys END) AS nameAndKeys
