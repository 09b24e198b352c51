"""What is true of Laguerre's polynomials alone. `record.py` gathers it for the harness."""
