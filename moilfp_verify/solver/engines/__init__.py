"""Each engine takes a goal and a region, and gives a point or a tree. choice.py says which runs."""
