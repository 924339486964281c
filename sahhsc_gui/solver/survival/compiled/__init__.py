"""The inner loops of the search for surviving networks, for Numba."""
