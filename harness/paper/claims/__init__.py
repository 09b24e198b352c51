"""The paper's claims and figures, each recomputed."""
