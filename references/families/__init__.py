"""The built-in families besides Laguerre's. Each file here is one, and has a `DEFINITION`."""
