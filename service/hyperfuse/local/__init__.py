"""The Neo4j that hyperfuse runs itself when the user names none. `server.LocalServer` is the way in."""
