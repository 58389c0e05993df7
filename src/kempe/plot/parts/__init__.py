"""What the pictures are made of: the canvas, places, labels and arrows."""
