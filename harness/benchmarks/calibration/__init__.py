"""How often `check` raises a false alarm, and how often it catches a small loss."""
