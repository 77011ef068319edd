"""Bucket brigades on assembly trees."""
