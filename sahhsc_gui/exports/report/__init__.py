"""The report that tells a manager what the network is, what it costs and what it assumes."""
