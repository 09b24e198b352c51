"""Run a recurrence on other kinds of number: precise ones and traced ones."""
