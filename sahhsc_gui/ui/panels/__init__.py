"""The panels about the map."""
