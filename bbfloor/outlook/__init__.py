"""Pages for what the log and the forecast say: items to expect, and speeds."""
