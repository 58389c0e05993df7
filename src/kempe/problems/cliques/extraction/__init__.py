"""Colourings that are built from large independent sets, one class or many at a time."""
