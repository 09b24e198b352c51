"""Everything that is stored, and the files that users bring."""
