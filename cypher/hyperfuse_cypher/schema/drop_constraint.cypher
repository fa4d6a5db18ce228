// Undoes create_constraint.
DROP CONSTRAINT $name IF EXISTS
