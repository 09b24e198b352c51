"""Laguerre expansions and the Galerkin solver of the paper's section 4."""
