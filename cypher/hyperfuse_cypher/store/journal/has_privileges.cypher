// Whether this edition of Neo4j can deny a user anything.
CALL dbms.components() YIELD name, edition WHERE name = 'Neo4j Kernel' RETURN edition <> 'community' AS privileges
