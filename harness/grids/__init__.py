"""The points at which algorithms are measured."""
