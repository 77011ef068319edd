"""The Celery tasks that work on a job's pieces. The last piece to end gathers the answer."""

from collections.abc import Callable
from contextlib import suppress
from time import monotonic

import msgspec
from django.conf import settings
from django.db import Error, transaction
from django.db.models import Q
from django.utils import timezone

from bbfloor.brigade.line import Line
from bbfloor.celery import app
from bbfloor.floor.threads import tidily
from bbfloor.shadow.compiler import prepare_benches
from bbfloor.shadow.models import Turn
from bbfloor.shadow.queue import Policy, Work
from bbfloor.shadow.whatif.models import OPEN, Job, JobStatus, Piece
from bbfloor.shadow.whatif.present import crewed_line
from bbfloor.shadow.whatif.questions import KINDS, AdviceQuestion, Question

PROGRESS_SECONDS = 1.0

FAILURES = {
    "queue_unreachable": "The task queue does not answer. Check that Redis is running.",
    "no_worker": "No Celery worker took this up. Check that one is running.",
    "worker_lost": "The Celery worker stopped before it had an answer.",
    "crashed": "The calculation failed. The server's log has the cause.",
}


class Abandoned(Exception):
    """The job has ended without this piece."""


def fail(piece_ids: list[int], code: str) -> None:
    """End the jobs of these pieces. Someone is waiting, and would rather know than wait on."""
    failed = Q(pieces__in=piece_ids)
    if code == "no_worker":  # nor has one come for the jobs behind them
        failed |= Q(status=JobStatus.QUEUED, created_at__lt=timezone.now() - work.policy.patience)
    error = {"code": code, "detail": FAILURES[code]}
    with transaction.atomic():
        ids = set(Job.objects.filter(failed).values_list("pk", flat=True))
        jobs = Job.objects.filter(pk__in=ids, status__in=OPEN)
        jobs.update(status=JobStatus.FAILED, error=error, key=None)
        pieces = Piece.objects.filter(job__in=ids)
        Turn.objects.filter(task__in=[work.name, search.name], subject__in=pieces).delete()
        pieces.delete()


@app.task(
    name="bbfloor.plans.tasks.work",
    base=Work,
    # The embedded worker has four threads, and one stays free.
    policy=Policy(at_once=8 if settings.REDIS_URL else 2, give_up=fail),
)
def work(piece_id: int) -> None:
    """Do one piece. `tidily` gives the connection back, so a search holds none."""
    piece = tidily(begin, piece_id)
    if piece is None:
        return
    try:
        today, question = tidily(asked, piece.job)
        if not today.is_plain or isinstance(question, AdviceQuestion):
            prepare_benches()
        with suppress(Abandoned):
            tidily(finish, piece, question.work(today, piece.number, _reporter(piece_id)))
    except Exception:
        tidily(fail, [piece_id], "crashed")
        raise


@app.task(base=Work, policy=Policy(at_once=1, give_up=fail))
def search(piece_id: int) -> None:
    """A long piece, which holds a worker for up to a minute."""
    work.run(piece_id)


def begin(piece_id: int) -> Piece | None:
    """None if the job has ended, or the broker delivered the piece twice."""
    piece = Piece.objects.filter(pk=piece_id).select_related("job").first()
    untaken = Piece.objects.filter(pk=piece_id, started=False)
    if not piece or not untaken.update(started=True):
        return None
    Job.objects.filter(pk=piece.job_id, status=JobStatus.QUEUED).update(status=JobStatus.RUNNING)
    return piece


def asked(job: Job) -> tuple[Line, Question]:
    question = msgspec.convert(job.question, KINDS[job.kind])
    return crewed_line(job.version_id, job.workers()), question


def finish(piece: Piece, result: object) -> None:
    own, pieces = Piece.objects.filter(pk=piece.pk), piece.job.pieces.all()
    own.update(result=msgspec.to_builtins(result), progress=1)
    results = list(pieces.order_by("number").values_list("result", flat=True))
    if not results or None in results:
        return
    today, question = asked(piece.job)
    answer = msgspec.to_builtins(question.gather(today, results))
    with transaction.atomic():
        job = Job.objects.filter(pk=piece.job_id, status__in=OPEN)
        job.update(status=JobStatus.DONE, result=answer)
        pieces.delete()


def _reporter(piece_id: int) -> Callable[[float], None]:
    piece, due = Piece.objects.filter(pk=piece_id), 0.0

    def report(progress: float) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + PROGRESS_SECONDS
            with suppress(Error):  # the answer matters more
                if not tidily(lambda: piece.update(progress=progress)):
                    raise Abandoned

    return report
