"""Hypergraphs from Python objects: lists, arrays, and those of pandas, SciPy, XGI and HyperNetX."""
