"""Heuristics that find networks, and prove nothing."""
