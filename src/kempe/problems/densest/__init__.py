"""The k vertices with the most edges between them."""
