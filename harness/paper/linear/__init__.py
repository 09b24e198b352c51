"""The theorem that the paper lacks: the modified recurrence errs by O(n u)."""
