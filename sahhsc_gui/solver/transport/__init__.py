"""Branch and bound for objectives with transport, on a Lagrangian bound. See docs/method.md."""
