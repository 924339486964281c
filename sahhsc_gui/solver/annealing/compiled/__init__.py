"""The annealing chain, for Numba. `p` is always the problem, and `s` the state."""
