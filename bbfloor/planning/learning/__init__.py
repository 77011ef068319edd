"""What a line's log says about speeds, standards and output, and the forecast that follows."""
