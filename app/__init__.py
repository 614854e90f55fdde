"""The web service and the command line of fuzzy-scheduling."""
