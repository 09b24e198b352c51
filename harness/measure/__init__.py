"""From a target's values to rows of errors."""
