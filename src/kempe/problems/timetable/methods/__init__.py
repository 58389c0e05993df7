"""The searches for a timetable."""
