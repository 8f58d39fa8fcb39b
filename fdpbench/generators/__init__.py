"""Graph families, and the recipe that turns a bare graph into an instance."""
