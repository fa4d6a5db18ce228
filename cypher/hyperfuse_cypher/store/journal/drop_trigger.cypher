// Undoes install_trigger.
USE system CALL apoc.trigger.drop($database, $name) YIELD name RETURN name
