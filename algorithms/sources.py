"""Where the built-in algorithms come from."""

HUANG_YU = (
    "S. Huang and H. Yu, Improved Laguerre Spectral Methods with Less Round-off Errors "
    "and Better Stability"
)
FUNARO = "D. Funaro (1990), as cited by Huang and Yu"
SHEN = "J. Shen (2000), as cited by Huang and Yu; our reconstruction"
SZEGO = "G. Szegő, Orthogonal Polynomials, as cited by Huang and Yu"
OURS = "laguerre-lab"
