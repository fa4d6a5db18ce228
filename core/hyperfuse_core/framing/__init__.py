"""From a `Hypergraph` to its frames: split into layers, find what fuses, and take the quotient."""
