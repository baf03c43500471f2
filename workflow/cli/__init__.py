"""The shaftline command, one module a subcommand."""
