"""Exam timetables: a slot for each exam, with each student's exams far apart."""
