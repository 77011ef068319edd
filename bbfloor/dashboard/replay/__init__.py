"""A line as it was at a past moment."""
