"""Proofs that no timetable has a lower penalty, or that there is none."""
