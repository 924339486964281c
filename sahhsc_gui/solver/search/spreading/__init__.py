"""Proofs that a choice of roles overloads a central hub, however the nodes are spread over it."""
