// Say that a service still runs. Of those that want the journal, the one that started first reads it.
// One whose request for entries has lapsed does not count as following it.
// Returns, for each earlier one, whether it is following the journal yet.
MERGE (service:HyperfuseService {id: $service}) ON CREATE SET service.startedAt = datetime()
WITH service, $properties AS said, $properties.followedBy = 'journal' AND NOT EXISTS {
  MATCH (listener:HyperfuseListener) WHERE listener.service = $service AND listener.expiresAt > datetime()
} AS lapsed
SET service += said{.*, followedBy: CASE WHEN lapsed THEN 'polling' ELSE said.followedBy END},
  service.announcedAt = timestamp(), service.expiresAt = datetime() + duration({seconds: $seconds})
RETURN COLLECT {
  MATCH (other:HyperfuseService)
  WHERE other.wantsJournal = true AND other.expiresAt > datetime()
    AND [other.startedAt, other.id] < [service.startedAt, service.id]
  RETURN coalesce(other.followedBy = 'journal', false)
} AS earlier
