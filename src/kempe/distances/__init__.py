"""Distances between solutions: the fewest moves that turn one into the other."""

from kempe.distances.measures import hamming, kendall_tau, partition

__all__ = ["hamming", "kendall_tau", "partition"]
