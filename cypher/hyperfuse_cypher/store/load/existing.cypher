// Which of these ids a hypergraph already has, and the fusion classes of those that are vertices.
UNWIND $rows AS row
MATCH (n:<<Label>> {hypergraph: $hypergraph, id: row.id}) USING INDEX SEEK n:<<Label>>(hypergraph, id)
RETURN row.id AS id, elementId(n) AS ref,
  [(n)-[:FUSED_INTO]->(c) WHERE c.hypergraph = $hypergraph AND c.key =~ 'c-[0-9a-f]{16}' | c.key] AS classes,
  CASE WHEN row.described THEN properties(n) END AS properties
