"""Finds the cheapest network and proves it, in child processes."""
