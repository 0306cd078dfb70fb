"""The searches. Nothing here is trusted: the checker re-checks what they record."""
