"""The round-off theorems of the paper's section 3.3."""
