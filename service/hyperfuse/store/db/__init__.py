"""The connection to Neo4j, the graph model, the schema, the write lease and the list of hypergraphs."""
