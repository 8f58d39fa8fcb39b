"""The routing literature's files: instances and solutions."""
