// Binds n and id to the nodes with these element ids that are of the kind and have an id.
// coalesce keeps the planner from scanning an index for each of them.
UNWIND $refs AS ref
MATCH (n) WHERE elementId(n) = ref AND coalesce(<<is(n)>>, false)
WITH n, <<id(n)>> AS id WHERE id IS NOT NULL
