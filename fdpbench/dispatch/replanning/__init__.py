"""From a plan for an earlier version of a day to one for the day as it is now."""
