// Change our properties of derived nodes, and leave users' own as they are.
// A class whose fingerprint is written has other members than before.
UNWIND $rows AS row
MATCH (n:<<Label>> {hypergraph: $hypergraph, key: row.id}) USING INDEX SEEK n:<<Label>>(hypergraph, key)
SET n += row.properties, n += CASE WHEN row.properties.fingerprint IS NULL THEN {} ELSE $changed END
