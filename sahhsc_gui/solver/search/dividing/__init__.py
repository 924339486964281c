"""The branch-and-bound step, and the ways to divide a box."""
