"""From the input and the keywords to a network."""
