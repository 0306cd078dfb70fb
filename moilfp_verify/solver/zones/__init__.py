"""These files keep the books of objective space: which zones are left, and which are proved."""
