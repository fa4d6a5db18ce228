"""Tables of cells, whatever file held them, and the ways in which a table holds a hypergraph."""
