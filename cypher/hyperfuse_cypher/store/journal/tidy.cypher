// Remove the nodes of a service that leaves and of any that were killed, and the entries that nobody needs.
CALL () {
  UNWIND COLLECT { MATCH (n:HyperfuseService) RETURN n } + COLLECT { MATCH (n:HyperfuseListener) RETURN n } AS node
  WITH node WHERE $leaving IN [node.id, node.service] OR NOT coalesce(node.expiresAt > datetime() - duration('PT5S'), false)
  DETACH DELETE node
}
CALL () {
  MATCH (entry:HyperfuseEntry) WHERE NOT EXISTS { MATCH (l:HyperfuseListener) WHERE l.service = entry.service }
  DETACH DELETE entry
}
MATCH (entry:HyperfuseReadEntry)
WHERE NOT (EXISTS { (:HyperfuseListener) } AND coalesce(entry.readAt > timestamp() - 10000, false))
DETACH DELETE entry
