// The name of the database that a session is on.
CALL db.info() YIELD name RETURN name
