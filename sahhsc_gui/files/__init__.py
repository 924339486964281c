"""Project files and the import of tables."""
