"""The solvers, one folder a problem."""
