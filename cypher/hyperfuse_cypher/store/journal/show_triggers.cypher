// It fails unless APOC is there, its triggers are enabled, and this user may manage them.
USE system CALL apoc.trigger.show($database) YIELD name, selector, paused RETURN name, selector.phase AS phase, paused
