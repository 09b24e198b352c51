"""The built-in families besides Laguerre's. Each file here has a `FAMILY`, and is found by name."""
