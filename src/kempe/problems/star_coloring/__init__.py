"""Star colouring: a colouring in which no path of four vertices has only two colours."""
