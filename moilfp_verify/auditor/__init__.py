"""A claimed answer against a verified one."""
