"""The kernel of a layer's edge × vertex matrix A, one step a file. `solve` runs them in order."""
