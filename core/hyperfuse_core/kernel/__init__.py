"""The kernel of a layer's equations, with one step in each file. `solve` runs them in order."""

DEFAULT_MEMORY_BUDGET = 2 * 10**9  # bytes for one dense tail
