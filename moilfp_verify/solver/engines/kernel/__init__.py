"""The kernel is a branch and bound on a dense tableau, compiled by numba.

Doubles steer it, and every node that it writes is confirmed in integers. Start at search.py.
"""
