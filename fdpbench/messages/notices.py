"""The channel for what a user should know, and that stops nothing."""

import logging

notice = logging.getLogger("fdpbench").warning
