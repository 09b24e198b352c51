"""Any family, with its regions and its error scale derived from its coefficients."""
