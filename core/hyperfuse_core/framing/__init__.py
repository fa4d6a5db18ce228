"""From a hypergraph to its frames: layers, their fusion, and the quotients.

The kernel is imported only where it is called, so that reading stored frames does not load Numba.
"""
