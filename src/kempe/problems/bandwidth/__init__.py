"""Bandwidth colouring. A vertex has one *slot* for each colour that it demands."""
