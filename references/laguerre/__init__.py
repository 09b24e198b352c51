"""The mathematics of Laguerre's polynomials that the references rest on."""
