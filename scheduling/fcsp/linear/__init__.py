"""Fuzzy linear programs (section 6.2 of the paper)."""
