"""Dividing a run into parts, and computing them."""
