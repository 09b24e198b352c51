"""Measure Laguerre algorithms against the oracle, and judge them."""
