"""The default evaluation method: every double correctly rounded, by a proven error bound."""
