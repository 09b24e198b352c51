"""The few sentences that answer a reader first, on the page and in the terminal."""
