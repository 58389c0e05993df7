"""Experiments: instances, methods and seeds, one row a run, and their statistics."""
