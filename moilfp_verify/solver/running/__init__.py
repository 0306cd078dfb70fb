"""These files carry out a run. Start at answering.py, which puts its questions to run.py."""
