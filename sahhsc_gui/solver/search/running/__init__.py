"""The tasks of the child processes, and what travels to and from them."""
