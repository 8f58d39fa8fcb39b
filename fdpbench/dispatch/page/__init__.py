"""A plan as one HTML page that works offline."""
