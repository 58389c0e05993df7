"""What `near` and `alternatives` ask of a problem: answers near an earlier one, or far from others."""
