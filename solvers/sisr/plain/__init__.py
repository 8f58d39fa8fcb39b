"""The search where capacity is the only rule: linked tours, and chains of leg exchanges."""
