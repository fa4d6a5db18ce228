// Remove one service's node, those of services that were killed, and the entries that nobody will read.
CALL () {
  MATCH (service:HyperfuseService) WHERE service.id = $id OR service.expiresAt < datetime() - duration('PT5S')
  DETACH DELETE service
}
MATCH (entry:HyperfuseEntry) WHERE NOT EXISTS { (:HyperfuseService {id: entry.service, listening: true}) }
DETACH DELETE entry
