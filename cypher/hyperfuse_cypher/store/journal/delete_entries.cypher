// Entries that have been read. Only their own service deletes them, so no element id was reused meanwhile.
UNWIND $refs AS ref
MATCH (entry) WHERE elementId(entry) = ref AND 'HyperfuseEntry' IN labels(entry)
DETACH DELETE entry
