"""What people are handed: the maps and the page."""
