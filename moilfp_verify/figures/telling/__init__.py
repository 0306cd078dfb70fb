"""A run in words and tableaux, node by node."""
