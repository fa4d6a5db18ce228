// Whether the journal may be used, also in users' own transactions; whether it is; and how many entries wait.
RETURN EXISTS { (:HyperfuseJournal) } AS installed, EXISTS { (:HyperfuseJournal {phase: 'before'}) } AS renewed,
  COUNT { (:HyperfuseEntry) } AS entries,
  EXISTS { MATCH (s:HyperfuseService) WHERE s.followedBy = 'journal' AND s.expiresAt > datetime() } AS active
