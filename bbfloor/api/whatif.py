"""Routes and what-ifs: ask, follow the job, and apply."""

from collections.abc import Callable
from typing import Any, TypeVar
from uuid import UUID

import msgspec
from django.urls import path, reverse
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from bbfloor.api.access import IsSupervisor, caller_of, working_line_for
from bbfloor.api.schema import errors, schema_of
from bbfloor.dashboard.whatif.overview import PlanOverview, overview
from bbfloor.dashboard.whatif.plans import PlanApplied, PlanChange, apply
from bbfloor.dashboard.whatif.signs import RouteStop, stops
from bbfloor.people.models import Role
from bbfloor.planning.benches.advice import Advice
from bbfloor.shadow.whatif import jobs, outcomes, questions
from bbfloor.shadow.whatif.models import Job, JobStatus
from bbfloor.shadow.whatif.present import present

T = TypeVar("T")
Handler = TypeVar("Handler", bound=Callable[..., Response])

ANSWERS = (
    outcomes.RouteAnswer,
    outcomes.WhatIfAnswer,
    outcomes.LineupAnswer,
    outcomes.ZonesAnswer,
    Advice,
)


def _job_schema(*answers: type) -> dict[str, Any]:
    result = {"anyOf": [*map(schema_of, answers), {"type": "null"}]}
    return {"allOf": [schema_of(jobs.JobState), {"properties": {"result": result}}]}


def _asks(question: type, answer: type) -> Callable[[Handler], Handler]:
    job = _job_schema(answer)
    return extend_schema(
        tags=["plans"],
        request={"application/json": schema_of(question)},
        responses={200: job, 202: job, **errors(400, 409, 503)},
    )


def _body(request: Request, kind: type[T]) -> T:
    try:
        return msgspec.convert(request.data, kind)
    except msgspec.ValidationError as error:
        raise exceptions.ValidationError(f"{error}.") from None


def _ask(request: Request, code: str, kind: type[questions.Question]) -> Response:
    line = working_line_for(request, code)
    job = jobs.ask(line.pk, _body(request, kind))
    if job.error:
        return Response(msgspec.to_builtins(job.error), 503)
    status = 200 if job.status is JobStatus.DONE else 202
    location = reverse("api:plan-job", args=[code, job.id])
    return Response(msgspec.to_builtins(job), status, headers={"Location": location})


class SupervisorView(APIView):
    permission_classes = [IsSupervisor]


class PlanView(SupervisorView):
    @extend_schema(tags=["plans"], responses={200: schema_of(PlanOverview), **errors()})
    def get(self, request: Request, code: str) -> Response:
        """Today's route and crew, and the `basis` that a change to them must name."""
        return Response(msgspec.to_builtins(overview(working_line_for(request, code))))

    @extend_schema(
        tags=["plans"],
        request={"application/json": schema_of(PlanChange)},
        responses={200: schema_of(PlanApplied), **errors(400, 409)},
    )
    def post(self, request: Request, code: str) -> Response:
        """Apply a lineup, speeds and a route together, or nothing. A route needs an admin."""
        line, caller = working_line_for(request, code), caller_of(request)
        change = _body(request, PlanChange)
        if change.route is not None and not caller.at_least(Role.ADMIN):
            raise exceptions.PermissionDenied("Only an admin can change the route.")
        return Response(msgspec.to_builtins(apply(line, change, caller.name)))


class RouteView(SupervisorView):
    @_asks(questions.RouteQuestion, outcomes.RouteAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Find a short route. On 202, follow `Location` until the job is done or has failed."""
        return _ask(request, code, questions.RouteQuestion)


class WhatIfView(SupervisorView):
    @_asks(questions.WhatIfQuestion, outcomes.WhatIfAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Predict other workers, speeds or another route beside today's. Nothing changes."""
        return _ask(request, code, questions.WhatIfQuestion)


class LineupView(SupervisorView):
    @_asks(questions.LineupQuestion, outcomes.LineupAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Find the best order of the workers, and what the present one loses."""
        return _ask(request, code, questions.LineupQuestion)


class ZonesView(SupervisorView):
    @_asks(questions.ZonesQuestion, outcomes.ZonesAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Compare the brigade with the best fixed zones of whole steps."""
        return _ask(request, code, questions.ZonesQuestion)


class AdviceView(SupervisorView):
    @_asks(questions.AdviceQuestion, Advice)
    def post(self, request: Request, code: str) -> Response:
        """Find the line's limit, what keeps the output under it, and what would gain the most."""
        return _ask(request, code, questions.AdviceQuestion)


class JobView(SupervisorView):
    @extend_schema(tags=["plans"], responses={200: _job_schema(*ANSWERS), **errors()})
    def get(self, request: Request, code: str, job_id: UUID) -> Response:
        """A job's progress, and then its result or error."""
        job = Job.objects.filter(line=working_line_for(request, code), pk=job_id).first()
        if job is None:
            raise exceptions.NotFound("This line has no such job, or no longer. Ask again.")
        return Response(msgspec.to_builtins(jobs.state_of(job)))


class StopsView(SupervisorView):
    @extend_schema(tags=["plans"], responses={200: schema_of(list[RouteStop]), **errors()})
    def get(self, request: Request, code: str) -> Response:
        """What the route sheet and floor signs say: the ways forward and back."""
        line = present(working_line_for(request, code).pk).line
        return Response(msgspec.to_builtins(stops(line)))


urlpatterns = [
    path("lines/<line:code>/plan/", PlanView.as_view(), name="plan"),
    path("lines/<line:code>/plan/route/", RouteView.as_view(), name="plan-route"),
    path("lines/<line:code>/plan/what-if/", WhatIfView.as_view(), name="plan-what-if"),
    path("lines/<line:code>/plan/lineup/", LineupView.as_view(), name="plan-lineup"),
    path("lines/<line:code>/plan/zones/", ZonesView.as_view(), name="plan-zones"),
    path("lines/<line:code>/plan/advice/", AdviceView.as_view(), name="plan-advice"),
    path("lines/<line:code>/plan/stops/", StopsView.as_view(), name="plan-stops"),
    path("lines/<line:code>/plan/jobs/<uuid:job_id>/", JobView.as_view(), name="plan-job"),
]
