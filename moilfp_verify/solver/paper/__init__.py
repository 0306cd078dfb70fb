"""This is the method of Chergui and Moulaï (2008), written to be read beside their paper."""
