"""The sites at which targets are measured: given by the user, or drawn from regions."""
