"""The method `auto`: branch and bound over central hubs and radii. docs/method.md explains it."""
