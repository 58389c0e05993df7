"""Variations of any answer that gives each item a choice: a colour, a slot, a group, or a place in a set."""
