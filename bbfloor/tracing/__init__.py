"""Labels, badges, and the history of an item or part."""
