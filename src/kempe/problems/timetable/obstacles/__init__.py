"""Why there is no timetable, in words that name only the exams, rooms and rules involved."""
