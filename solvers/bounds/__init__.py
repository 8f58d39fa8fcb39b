"""Lower bounds on travel, and the branch and bound over splits that builds on them."""
