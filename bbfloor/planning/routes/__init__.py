"""Short routes. Importing this package loads no numerical library."""

from bbfloor.planning.routes.default import default_route
from bbfloor.planning.routes.floor import metres
from bbfloor.planning.routes.plan import Method, Plan, plan_route

__all__ = ["Method", "Plan", "default_route", "metres", "plan_route"]
