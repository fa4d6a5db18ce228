// A page of derived nodes, each with its links of one type that lead to a node that is not of the hypergraph.
<<page>>
RETURN collect(id) AS ids, collect([(n)<<link>>(far) WHERE NOT coalesce(<<isFar(far)>>, false) | elementId(link)]) AS links
