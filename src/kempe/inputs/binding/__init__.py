"""From a table to the columns of a schema, with every other part accounted for."""
