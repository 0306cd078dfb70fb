"""Drawings of the search tree: select nodes, label them, lay them out, write a format."""
