"""The subcommands. Each parses its arguments, calls the library and prints; heavy imports wait until then."""
