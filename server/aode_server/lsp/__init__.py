"""The language server: the only part that knows the protocol. One feature a file."""
