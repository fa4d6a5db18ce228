"""Hypergraphs and their frames in Neo4j: ingest, read, plan the difference, write."""
