"""Map files and tables of shapes: their layers, their coordinates, and where their lines join."""
