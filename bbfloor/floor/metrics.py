"""What this process counts for Prometheus."""

from prometheus_client import Gauge, Histogram

ACTIONS = Histogram(
    "bbfloor_action_seconds",
    "Time to decide and store an action, by the status of its answer.",
    ["status"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5),
)
SOCKETS = Gauge("bbfloor_sockets", "Open sockets.")
