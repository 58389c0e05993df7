"""The `kempe` command: arguments and output, and no algorithm."""
