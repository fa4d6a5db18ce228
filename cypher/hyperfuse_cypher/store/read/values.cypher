// A page of nodes, with the named properties of each, and how many derived links other nodes hold to it.
<<page>>
RETURN collect(id) AS ids, collect(CASE WHEN $names <> [] THEN [name IN $names | n[name]] END) AS values,
  collect(<<degree>>) AS degrees
