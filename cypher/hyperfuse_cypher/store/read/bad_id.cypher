// One of these nodes whose id is missing, or is neither text nor an integer, if there is one.
UNWIND $refs AS ref
MATCH (n) WHERE elementId(n) = ref
  AND coalesce(<<is(n)>> AND NOT coalesce(<<id(n)>>, false) IS :: STRING | INTEGER, false)
WITH n LIMIT 1
RETURN collect(elementId(n)) AS refs, collect(properties(n)) AS properties
