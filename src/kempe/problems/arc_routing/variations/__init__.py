"""Trips near earlier ones, and alternatives."""
