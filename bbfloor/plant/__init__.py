"""What holds for the whole site: its time zone, shifts, targets and privacy."""
