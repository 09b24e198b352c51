"""Compiled inner loops. Nothing else imports numba, and discovery skips this package."""
