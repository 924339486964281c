"""The studies in the window: why not, how fast, at what price, and what if."""
