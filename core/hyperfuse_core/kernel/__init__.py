"""The kernel of a layer's edge × vertex matrix A, one step a file. `solve` runs them in order."""

DEFAULT_MEMORY_BUDGET = 2 * 10**9  # bytes for one dense tail
