"""What the pages say, worked out from plain data. Nothing here reads a database or a clock."""
