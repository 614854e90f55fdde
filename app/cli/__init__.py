"""The `fuzzy-schedule` command, one module a subcommand."""
