"""Proofs that no groups cost less, or that there are none."""
