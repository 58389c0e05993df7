"""The check of a timetable, in plain NumPy: it shares nothing with the searches."""
