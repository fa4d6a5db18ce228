// Hints fail on an index that is still being filled.
CALL db.awaitIndex($name, 600)
