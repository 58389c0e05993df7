"""The least interference within a fixed number of colours."""
