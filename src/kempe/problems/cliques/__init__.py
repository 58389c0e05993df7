"""Cliques, independent sets and vertex covers: one engine, which looks for a heavy set without conflicts."""
