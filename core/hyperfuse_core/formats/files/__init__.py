"""A module for each format, or family of them. `registry.reads` declares each reader."""
