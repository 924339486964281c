"""The bound's inner loops, for Numba. `r` is always the relaxation, and `a` the ascent."""
