// Record that services may use the journal. `phase` tells this permission from one given to an older release.
MERGE (journal:HyperfuseJournal) ON CREATE SET journal.installedAt = datetime() SET journal.phase = 'before'
