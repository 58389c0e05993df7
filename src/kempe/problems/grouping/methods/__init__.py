"""The searches for groups."""
