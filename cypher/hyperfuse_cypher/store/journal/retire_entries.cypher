// Take entries that have been read out of the journal. They are deleted only later, by `tidy`: a user's own
// afterAsync trigger is given each as a created node, and APOC drops that firing if the node has gone by then.
UNWIND $refs AS ref
MATCH (entry) WHERE elementId(entry) = ref AND 'HyperfuseEntry' IN labels(entry)
REMOVE entry:HyperfuseEntry SET entry:HyperfuseReadEntry, entry = {readAt: timestamp()}
