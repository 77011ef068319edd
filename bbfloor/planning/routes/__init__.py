"""Short routes. Importing this package loads no numerical library."""

from bbfloor.planning.routes.default import default_route
from bbfloor.planning.routes.floor import metres

__all__ = ["default_route", "metres"]
