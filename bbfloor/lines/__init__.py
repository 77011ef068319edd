"""A line's configuration: the draft that admins edit, and its published versions."""
