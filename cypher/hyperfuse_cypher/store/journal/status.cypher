// Whether the journal may be used, whether it is, and how many entries wait.
RETURN EXISTS { (:HyperfuseJournal) } AS installed, COUNT { (:HyperfuseEntry) } AS entries,
  EXISTS { MATCH (s:HyperfuseService) WHERE s.followedBy = 'journal' AND s.expiresAt > datetime() } AS active
