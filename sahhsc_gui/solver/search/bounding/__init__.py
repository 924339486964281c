"""Lower bounds on a box: propagation, the covering relaxation and its cuts."""
