// A page of ids, and for an attached graph where their nodes are.
<<page>>
RETURN collect(id) AS ids, collect(CASE WHEN $attached THEN elementId(n) ELSE 0 END) AS refs
