"""A precedence graph as an in-tree that keeps every precedence and adds little order."""

import heapq
from collections.abc import Collection, Mapping

# Each task, with the tasks that must come directly before it.
Graph = Mapping[int, Collection[int]]

# A task is queued again only when its branch has grown by this factor, so at most log(n) times.
_GROWTH = 1.25


def in_tree(graph: Graph) -> dict[int, int | None]:
    """The one task that follows each task; None for the last. The graph must have no cycle.

    This is an elimination tree. Tasks are placed in an order that the graph allows, each on top
    of the branches that hold its predecessors, so that they all lie below it. A task is ordered
    after everything in its branch, so the ready task with the smallest branch goes first.
    """
    branches = _Branches(graph)
    successors = _successors(graph)
    waiting = {task: len(before) for task, before in graph.items()}
    ready = sorted((0, task) for task in graph if not waiting[task])
    while ready:
        expected, task = heapq.heappop(ready)
        tops = {branches.top(each) for each in graph[task]}
        size = sum(branches.size[top] for top in tops)
        if size > expected * _GROWTH:
            heapq.heappush(ready, (size, task))
            continue
        branches.join(tops, task)
        for successor in successors[task]:
            waiting[successor] -= 1
            if not waiting[successor]:
                heapq.heappush(ready, (0, successor))
    # Of unconnected branches, the largest takes in the rest: that orders the fewest pairs.
    tops = {branches.top(task) for task in graph}
    last = max(tops, key=lambda top: (branches.size[top], top))
    branches.join(tops - {last}, last)
    return branches.follower


def find_cycle(graph: Graph) -> list[int]:
    """Tasks that precede each other in a ring, the first repeated at the end; else nothing."""
    successors = _successors(graph)
    waiting = {task: len(before) for task, before in graph.items()}
    free = [task for task in graph if not waiting[task]]
    for task in free:
        del waiting[task]
        for successor in successors[task]:
            waiting[successor] -= 1
            if not waiting[successor]:
                free.append(successor)
    if not waiting:
        return []
    path: dict[int, int] = {}
    task = min(waiting)
    while task not in path:
        path[task] = len(path)
        task = min(each for each in graph[task] if each in waiting)
    return [task, *reversed(list(path)[path[task] :])]


def _successors(graph: Graph) -> dict[int, list[int]]:
    successors: dict[int, list[int]] = {task: [] for task in graph}
    for task, before in graph.items():
        for each in before:
            successors[each].append(task)
    return successors


class _Branches:
    """The growing forest, as disjoint sets named by their top tasks."""

    def __init__(self, tasks: Collection[int]) -> None:
        self.follower: dict[int, int | None] = dict.fromkeys(tasks)
        self.size = dict.fromkeys(tasks, 1)
        self._above = {task: task for task in tasks}

    def top(self, task: int) -> int:
        while (above := self._above[task]) != task:
            self._above[task] = self._above[above]
            task = self._above[task]
        return task

    def join(self, tops: Collection[int], task: int) -> None:
        for top in tops:
            self.follower[top] = self._above[top] = task
            self.size[task] += self.size[top]
