"""Sum colouring. Inside this package colours start at 0, and a sum counts each from 1."""
