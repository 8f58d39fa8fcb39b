"""Where runs are made: child processes, on this machine or on a cluster."""
