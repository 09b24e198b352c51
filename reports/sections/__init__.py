"""The report's sections, each built from tables alone."""
