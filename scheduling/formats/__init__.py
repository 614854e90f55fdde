"""Read projects from the files that planners have, and write schedules back."""
