"""Reading and writing shops, projects and schedules."""
