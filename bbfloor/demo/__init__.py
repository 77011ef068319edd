"""The demo: a line on scratch data, worked by a simulated crew."""
