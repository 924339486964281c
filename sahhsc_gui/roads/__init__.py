"""Road times and distances from an OSRM server that the user names. Start at `times`."""
