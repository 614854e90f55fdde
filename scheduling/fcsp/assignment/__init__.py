"""Fair assignments of rows to columns (section 5 of the paper)."""
