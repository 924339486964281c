"""The node table and the matrices. Start at `dock.TablesWidget`."""
