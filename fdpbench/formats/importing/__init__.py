"""An instance from a user's own parts: stations, roads and a fleet."""
