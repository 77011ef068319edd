"""The rules of a bucket brigade. Standard library only: no I/O, clock or randomness."""
