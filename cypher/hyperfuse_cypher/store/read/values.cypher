// A page of derived nodes, with the named properties of each.
<<page>>
RETURN collect(id) AS ids, collect([name IN $names | n[name]]) AS values
