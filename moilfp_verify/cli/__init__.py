"""The `moilfp` command, one file a subcommand."""
