"""This engine runs on HiGHS. It takes large problems, and all others while the kernel compiles."""
