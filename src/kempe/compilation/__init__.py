"""Compiles kernels before they are called: all of them, or those that a run is about to need."""
