"""Simulated annealing for any problem: its cycles, and a population of walks."""
