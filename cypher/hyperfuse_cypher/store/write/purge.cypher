// One bounded step of deleting nodes. LIMIT bounds nodes and not their relationships, so those go first.
MATCH (n:<<Label>>) WHERE <<condition>>
WITH n LIMIT $rows / 5 + 1
WITH collect(n) AS nodes
CALL (nodes) {
  UNWIND nodes AS n
  MATCH (n)-[link]-()
  WITH link LIMIT $rows
  DELETE link
  RETURN count(*) AS links
}
FOREACH (n IN CASE WHEN links < $rows THEN nodes ELSE [] END | DETACH DELETE n)
RETURN size(nodes) + links AS done
