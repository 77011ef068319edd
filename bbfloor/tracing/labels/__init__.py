"""Labels and badges, as PDF and as ZPL. Both draw the same layout."""
