"""Cuts are rows that every feasible integer point meets. Each is derived with its proof."""
