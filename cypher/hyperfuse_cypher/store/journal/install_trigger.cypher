// It takes effect at APOC's next refresh. Installing it again replaces it, also if an older release installed it.
USE system CALL apoc.trigger.install($database, $name, $statement, {phase: 'before'}, {params: $constants})
YIELD name RETURN name
