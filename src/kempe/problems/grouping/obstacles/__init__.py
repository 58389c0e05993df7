"""Why there is no plan, in words that name only the people involved."""
