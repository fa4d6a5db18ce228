// Undoes create_index.
DROP INDEX $name IF EXISTS
