"""Dividing a run into parts, computing them, and keeping them in a folder."""
