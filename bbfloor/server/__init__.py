"""Commands, and what it takes to run as a server."""
