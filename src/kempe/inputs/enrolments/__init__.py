"""Who takes which exams, in the shapes in which offices keep that."""
