"""Lines with stations, whole steps, skills or items left ready: their model, and advice."""
