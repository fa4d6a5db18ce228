"""Every Cypher statement, as a .cypher file."""
