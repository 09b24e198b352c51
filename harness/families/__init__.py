"""What the harness must know of a family of polynomials."""
