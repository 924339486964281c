"""Recoveries from the loss of a hub, and the cheapest network that has one for each of its hubs."""
