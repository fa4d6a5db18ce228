// How many nodes there are of a kind, with or without an id. Reads only an index, or Neo4j's own totals.
MATCH (n:<<Label>>) WHERE <<is(n)>> RETURN count(n) AS count
