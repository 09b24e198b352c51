"""The paper's recurrences and their rivals, one method a file."""
