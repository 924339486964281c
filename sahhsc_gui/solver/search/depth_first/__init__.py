"""A second exact search, for small problems: compiled, depth first, and down to every tie."""
