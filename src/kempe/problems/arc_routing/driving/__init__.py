"""Driving between the streets to serve: the road graph, its distances, and walks with few U-turns."""
