"""Fuzzy quantities and the ways to compare satisfactions."""
