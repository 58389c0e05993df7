"""Edge colouring: a construction within one colour of the best, then search on the line graph."""
