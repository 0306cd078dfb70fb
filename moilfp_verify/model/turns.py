"""The lock on what libraries keep for the whole process."""

import threading

ONE_AT_A_TIME = threading.RLock()
"""Held while a thread uses matplotlib, Graphviz or a cached font, or changes the warning filters.

A setting that is saved and put back by two threads at once would stay changed.
"""
