"""Reading and writing the files that describe a line. No Django."""
