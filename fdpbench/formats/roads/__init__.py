"""Road networks from other programs."""
