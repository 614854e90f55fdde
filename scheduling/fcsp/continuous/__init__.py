"""What linear, convex and isotonic problems share: flexible limits on real values."""
