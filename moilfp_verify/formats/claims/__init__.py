"""Claimed answers in: one file for each format, and `reading` to choose among them."""
