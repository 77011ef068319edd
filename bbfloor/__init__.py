"""Bucket brigades on assembly trees."""

__version__ = "0.1.0"
