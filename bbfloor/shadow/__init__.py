"""The shadow simulator: Celery tasks and what they predicted."""
