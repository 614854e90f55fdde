"""Convex and isotonic problems (sections 6.1 and 6.3 of the paper)."""
