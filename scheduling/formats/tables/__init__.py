"""Read task lists as people keep them in spreadsheets."""
