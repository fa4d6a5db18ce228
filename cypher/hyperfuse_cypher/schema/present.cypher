// The indexes that hyperfuse has made. A constraint's index has the constraint's name.
SHOW INDEXES YIELD name, state WHERE name STARTS WITH 'hyperfuse_' RETURN name, state
