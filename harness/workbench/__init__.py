"""The tools for someone with a new recurrence."""
