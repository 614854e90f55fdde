"""Write projects and schedules as spreadsheets."""
