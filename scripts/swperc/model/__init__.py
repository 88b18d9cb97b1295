"""The parameters of one point of a grid, and their limits."""
