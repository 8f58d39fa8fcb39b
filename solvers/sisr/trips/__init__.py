"""The search for short routes and for the tanker rules: routes as arrays of stops and reloads."""
