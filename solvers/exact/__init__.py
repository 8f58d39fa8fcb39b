"""Methods that prove: optimal plans and lower bounds."""
