"""Hypergraphs from the objects of pandas, SciPy, XGI and HyperNetX."""
