"""Runs that outlive a process, or spread over many."""
