"""The command line: thin shells over the harness's functions."""
