"""These files search a box that has open sides. Start at engine.py."""
