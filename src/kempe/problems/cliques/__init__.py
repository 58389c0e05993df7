"""Cliques."""
