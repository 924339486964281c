"""Ways to tie the nodes to chosen hubs within the capacities."""
