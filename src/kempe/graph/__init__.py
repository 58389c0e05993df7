"""The immutable graph, its adapters and its reductions."""
