"""Tours near an earlier one, and tours that keep their distance from others."""
