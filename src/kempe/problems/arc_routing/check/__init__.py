"""The check of a set of trips, in plain Python and SciPy: it shares nothing with the search."""
