"""From files to hypergraphs: one module for each format, behind `read.read`."""
