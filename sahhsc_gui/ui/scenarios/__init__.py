"""Scenarios in the main window."""
