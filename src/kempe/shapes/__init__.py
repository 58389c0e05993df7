"""The shapes that answers have. Each owns its JSON, its table and its distance."""
