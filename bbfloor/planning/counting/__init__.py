"""Counting what a line did, from its events."""
