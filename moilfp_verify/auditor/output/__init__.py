"""An audit as text, as data and as figures."""
