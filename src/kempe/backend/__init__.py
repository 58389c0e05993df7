"""NetworkX's functions, answered by Kempe. NetworkX finds `info` and `interface` through entry points."""
