"""Capacitated arc routing. A *task* is a required street; a *service* is a task in one direction."""
