"""What fdpbench tells people: the wording of messages, and the channel for notices."""
