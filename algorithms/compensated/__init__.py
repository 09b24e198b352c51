"""The default evaluation method: every value within 0.51 ulp, by a proven error bound."""
