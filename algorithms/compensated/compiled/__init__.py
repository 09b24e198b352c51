"""The part of the default method that drives the kernels. Importing it loads numba."""
