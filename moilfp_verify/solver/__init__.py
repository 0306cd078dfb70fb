"""These are the searches. Nothing here is trusted: the checker confirms all that they record."""
