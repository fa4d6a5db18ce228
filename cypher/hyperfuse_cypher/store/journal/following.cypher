// How the quickest running service follows edits.
MATCH (service:HyperfuseService) WHERE service.expiresAt > datetime() AND service.followedBy IN ['journal', 'polling']
RETURN service.followedBy AS followed_by, toFloatOrNull(service.staleSeconds) AS stale_seconds
ORDER BY followed_by, stale_seconds LIMIT 1
