"""Simulated annealing: it finds good networks for any objective, and proves nothing."""
