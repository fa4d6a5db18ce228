// How the quickest running service follows edits, and how far behind it is. Times are the server's, in milliseconds.
MATCH (service:HyperfuseService) WHERE service.expiresAt > datetime() AND service.followedBy IN ['journal', 'polling']
WITH service ORDER BY service.followedBy, service.staleSeconds, service.startedAt LIMIT 1
RETURN service.id AS service, service.followedBy AS followed_by, toFloatOrNull(service.staleSeconds) AS stale_seconds,
  service.backlog AS backlog, toIntegerOrNull(service.announcedAt) AS announced_at, timestamp() AS now,
  head(COLLECT {
    MATCH (entry:HyperfuseEntry) WHERE entry.service = service.id AND entry.probe = false
    RETURN min(toIntegerOrNull(entry.at))
  }) AS oldest_entry_at
