"""The rest of the paper: signals, quotients, its families of hypergraphs and its experiment."""
