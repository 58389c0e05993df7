"""Vertex colouring: fewest colours, or fewest conflicts with k colours."""
