"""One plan for people: its files, its map, and why a station is left out."""
