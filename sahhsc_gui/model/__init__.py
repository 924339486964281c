"""The problem, a network and its evaluation, as immutable values."""
