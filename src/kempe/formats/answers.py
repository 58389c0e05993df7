load_colors=None
