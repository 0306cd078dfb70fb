"""Bounds and the signs of the denominators are proved before the search."""
