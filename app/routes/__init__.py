"""HTTP routes. Each parses its input, calls one library function and returns."""
