"""Distances between solutions."""
