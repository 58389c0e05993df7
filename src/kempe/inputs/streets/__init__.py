"""Street networks: their rows, their directions, and where they lie."""
