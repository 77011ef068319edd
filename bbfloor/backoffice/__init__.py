"""Django admin for every model, above the apps so that it can use the write path."""
