"""The search for a few long routes without tanker rules: linked tours, and chains of exchanges."""
