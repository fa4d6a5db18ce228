// Say that a service still runs. Of those that want the journal, the one that started first listens to it.
MERGE (service:HyperfuseService {id: $id}) ON CREATE SET service.startedAt = datetime()
WITH service, coalesce(service.expiresAt < datetime(), true) AS lapsed,
  COLLECT {
    MATCH (other:HyperfuseService)
    WHERE other.wantsJournal AND other.expiresAt > datetime()
      AND [other.startedAt, other.id] < [service.startedAt, service.id]
    RETURN coalesce(other.followedBy = 'journal', false)
  } AS earlier
SET service += $properties, service.expiresAt = datetime() + duration({seconds: $seconds}),
  service.listening = $probing OR ($properties.wantsJournal AND earlier = [])
RETURN lapsed, service.listening AS listening, true IN earlier AS standing_by
