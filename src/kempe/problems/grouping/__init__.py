"""Groups: seating plans, classes, teams and rounds."""
