"""The change journal: an APOC trigger that tells a running service which nodes any client has touched."""
