"""The running line: the event log, the rows folded from it, the one write path and sockets."""
