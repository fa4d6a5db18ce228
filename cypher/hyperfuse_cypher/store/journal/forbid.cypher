// Undoes allow.
MATCH (journal:HyperfuseJournal) DETACH DELETE journal
