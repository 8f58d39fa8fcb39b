"""OpenStreetMap files: the roads that a tanker may use, and the fuel stations."""
