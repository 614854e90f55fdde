"""Flexible constraint satisfaction on finite domains (sections 2.2 and 4 of the paper)."""
