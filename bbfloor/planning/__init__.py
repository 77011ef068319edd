"""Routes, simulation and prediction. No Django."""
