"""Setting up a line in the browser: import, editor and first steps."""
