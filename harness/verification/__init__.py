"""`verify`: what it runs, and what it requires of the results."""
