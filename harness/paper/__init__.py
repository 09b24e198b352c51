"""Huang and Yu's paper: its claims, its theorems, and what `verify` requires of them."""
