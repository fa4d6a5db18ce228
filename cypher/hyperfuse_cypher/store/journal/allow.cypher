// Record that services may use the journal.
MERGE (journal:HyperfuseJournal) ON CREATE SET journal.installedAt = datetime()
