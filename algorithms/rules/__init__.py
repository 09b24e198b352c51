"""Gauss and Gauss-Radau rules."""
