// It takes effect at APOC's next refresh. Installing it again replaces it.
USE system CALL apoc.trigger.install($database, $name, $statement, {phase: 'afterAsync'}, {params: $limits})
YIELD name RETURN name
