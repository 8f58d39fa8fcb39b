"""Adapters for outside routing libraries."""
