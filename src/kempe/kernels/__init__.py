"""Building blocks for compiled code: the decorators, vectors, bits, random numbers and containers."""
