"""A run and its result as people see them: the live line, a table, and a few words."""
