"""The search under the tanker rules: routes as arrays of stations and reloads."""
