"""Finding the code under test, and calling it where it can do no harm to the run."""
