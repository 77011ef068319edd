"""A routing says which steps there are. Each keeps whatever the routing does not say of it."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import fields, replace

from bbfloor.brigade.line import Line
from bbfloor.brigade.tree import Component, Step, Subassembly, Tree
from bbfloor.formats.assembling import any_route, part_key, part_number, same
from bbfloor.formats.fields import shown_few
from bbfloor.formats.runs import run_name
from bbfloor.formats.scope import Scope
from bbfloor.formats.updates.bills import is_stand_in
from bbfloor.formats.updates.codes import by_code, common_parent, completed, covered
from bbfloor.formats.updates.steps import step_origins


class RoutingUpdate:
    def __init__(
        self, old: Line, file: Line, scope: Scope, is_uploaded: Callable[[str], bool]
    ) -> None:
        if scope.groups and not scope.tree:
            file = _for_each_use(old.tree, file)
        self.old, self.file, self.scope = old.tree, file.tree, scope
        self.is_uploaded = is_uploaded
        self.notes: list[str] = []
        self.olds = {(x, n): s for x in old.route.order for n, s in enumerate(self.old[x].steps)}
        self.news = {(x.code, n): s for x in self.file for n, s in enumerate(x.steps)}
        known = by_code(self.old, self.file) if scope.groups and not scope.graph else {}
        owners = {each.code: known.get(each.code, "") for each in self.file}
        self.origins = step_origins(
            old, file, owners, has_names=scope.step_names, closed=self._closed(known)
        )
        self.codes = completed(self._by_steps(known), self.old, self.file)
        self.covered, self.top_feeds = covered(self.codes, self.old, self.file)
        if self._is_whole():
            self.covered, self.top_feeds = {each.code for each in self.old}, None

    def subassemblies(self) -> list[Subassembly]:
        self._note_renamed()
        if self._is_excerpt():
            return self._with_excerpt()
        steps = self._steps()
        said = {self.codes[each.code]: each for each in self.file}
        gone = self.covered - said.keys() if self.scope.tree else set()
        gone -= self._only_in_a_bill(gone)
        found = {each.code: each for each in self.old if each.code not in gone}
        for code in steps:
            new = said.get(code) if self.scope.groups else None
            found[code] = self._merged(code, new, tuple(steps[code]))
        self._without_moved_steps(found, steps)
        self._keep_components(found)
        return list(found.values())

    def _is_whole(self) -> bool:
        """A tree with all the steps of the product is no branch, whatever its top is called."""
        names = {same(step.name) for step in self.news.values()}
        return self.scope.tree and all(same(x.name) in names for x in self.old[self.old.root].steps)

    def _closed(self, known: dict[str, str]) -> set[str]:
        """A file about some subassemblies takes no step from the others, whatever it is called."""
        codes = {each.code for each in self.old}
        if self._is_whole():
            return set()
        if self.scope.tree and self.file.root in known:
            top = known[self.file.root]
            return codes - {*known.values(), *self.old.subtree(top)}
        return codes - set(known.values()) if len(known) == len(self.file) else set()

    def _by_steps(self, known: dict[str, str]) -> dict[str, str]:
        """A subassembly under a new code is known by its steps."""
        if not self.scope.groups:
            return {}
        found = dict(known)
        if self.scope.graph:
            is_known = 2 * len(self.origins) >= len(self.news)
            sources = (code for code, _ in self.origins.values() if is_known)
            found[self.file.root] = common_parent(self.old, sources)
        taken = set(found.values())
        is_for_the_top = self.scope.tree or self.file.root not in known
        votes = Counter((new[0], old[0]) for new, old in self.origins.items())
        for (code, was), count in votes.most_common():
            is_most = 2 * count > len(self.old[was].steps)
            is_free = was not in taken and (was != self.old.root or not is_for_the_top)
            if code not in found and is_most and is_free:
                found[code] = was
                taken.add(was)
        is_open = self.file.root not in known and self.old.root not in taken
        if self.scope.tree and is_open and not self.scope.graph:
            found[self.file.root] = self.old.root
        return found

    def _note_renamed(self) -> None:
        pairs = ((self.olds[old].name, self.news[new].name) for new, old in self.origins.items())
        renamed = [f"{was} → {now}" for was, now in pairs if same(was) != same(now)]
        if renamed and self.scope.step_names:
            self.notes.append(
                "These steps were taken to be renamed, so they keep their instructions and "
                f"pictures: {shown_few(renamed)}."
            )

    def _is_excerpt(self) -> bool:
        """A list of a few known steps gives their new times, and removes none."""
        is_few = len(self.origins) == len(self.news) < len(self.olds) / 2
        return is_few and not self.scope.groups

    def _with_excerpt(self) -> list[Subassembly]:
        self.notes.append("The file lists only a few of the line's steps, so the others stay.")
        steps = self.olds | {
            old: self._step(self.olds[old], self.news[new]) for new, old in self.origins.items()
        }
        return [
            replace(x, steps=tuple(steps[x.code, n] for n in range(len(x.steps)))) for x in self.old
        ]

    def _steps(self) -> dict[str, list[Step]]:
        """Where the file has no subassemblies, a new step joins the one above it."""
        found: dict[str, list[Step]] = defaultdict(list)
        code = next((self.origins[x][0] for x in self.news if x in self.origins), self.old.root)
        for place, step in self.news.items():
            was = self.origins.get(place)
            code = self.codes[place[0]] if self.scope.groups else was[0] if was else code
            found[code].append(self._step(self.olds[was], step) if was else step)
        # A joined bill brings its estimates along, which must not replace anyone's steps.
        return {
            code: steps
            for code, steps in found.items()
            if not (self.scope.bill and code in self.old and all(map(is_stand_in, steps)))
        }

    def _step(self, was: Step, new: Step) -> Step:
        """A blank cell changes nothing, except where it stands for the default."""
        values = ((each, getattr(new, each.name)) for each in fields(Step))
        given = {each.name: value for each, value in values if value != each.default}
        given |= {name: getattr(new, name) for name in self.scope.step_fields}
        if not self.scope.step_names:
            del given["name"]
        if was.picture and not self.is_uploaded(new.picture):
            given.pop("picture", None)
        if self.scope.components:
            given["components"] = new.components
        if new.estimated and not was.estimated:
            del given["seconds"]
        given["estimated"] = new.estimated and was.estimated
        return replace(was, **given)

    def _merged(self, code: str, new: Subassembly | None, steps: tuple[Step, ...]) -> Subassembly:
        if new is None:
            return replace(self.old[code], steps=steps)
        feeds = new.feeds and self.codes[new.feeds]
        if code not in self.old:
            feeds = feeds if self.scope.tree else self.old.root
            return replace(new, code=code, steps=steps, feeds=feeds)
        was = self.old[code]
        is_derived = self.scope.graph and was.name == run_name(was.steps)
        name = run_name(steps) if is_derived else new.name * self.scope.subassembly_names
        return replace(
            was,
            steps=steps,
            feeds=(feeds or self.top_feeds) if self.scope.tree else was.feeds,
            name=name or was.name,
            quantity=new.quantity if self.scope.pieces else was.quantity,
            start=new.start or was.start,
            end=new.end or was.end,
            components=new.components or was.components,
        )

    def _only_in_a_bill(self, codes: set[str]) -> set[str]:
        """Those that still wait for their steps."""
        return {x for x in codes - {self.old.root} if all(map(is_stand_in, self.old[x].steps))}

    def _without_moved_steps(
        self, found: dict[str, Subassembly], steps: dict[str, list[Step]]
    ) -> None:
        """A subassembly that the file leaves out keeps its steps, unless they went elsewhere."""
        moved = {old: new for new, old in self.origins.items()}
        silent = []
        for code in [each for each in found if each not in steps]:
            left = tuple(x for n, x in enumerate(found[code].steps) if (code, n) not in moved)
            if left:
                found[code] = replace(found[code], steps=left)
                silent.append(found[code].title)
            elif not found.pop(code).feeds:
                # Whichever now has the last step of the product is the product.
                heir = self.codes[moved[code, len(self.old[code].steps) - 1][0]]
                found[heir] = replace(found[heir], feeds=None, quantity=1.0)
        if silent:
            names = shown_few(silent)
            self.notes.append(
                f"The file has no steps for these, so they stay as they are: {names}."
            )

    def _keep_components(self, found: dict[str, Subassembly]) -> None:
        """Parts and inputs outlive the step or subassembly that held them."""
        old, matched = self.old, set(self.origins.values())
        hosts: dict[str, tuple[str, float]] = {}
        orphans: dict[str, list[Component]] = defaultdict(list)
        root = next((x.code for x in found.values() if x.feeds is None), old.root)
        for each in map(old.__getitem__, old.subtree(old.root)):
            host, pieces = hosts[each.feeds] if each.feeds else (root, 1.0)
            is_kept = each.code in found
            hosts[each.code] = (each.code, 1.0) if is_kept else (host, pieces * each.quantity)
            now = set(found[each.code].steps) if is_kept else set()
            lost = [] if is_kept else list(each.components)
            for index, step in enumerate(each.steps):
                if (each.code, index) not in matched and step not in now:
                    lost += step.components
            host, pieces = hosts[each.code]
            if not self.scope.components:
                orphans[host] += (replace(x, quantity=x.quantity * pieces) for x in lost)
        for code, each in list(found.items()):
            feeds, pieces = hosts.get(each.feeds or "", (each.feeds, 1.0))
            components = (*each.components, *orphans[code])
            found[code] = replace(
                each, feeds=feeds, quantity=each.quantity * pieces, components=components
            )


def _for_each_use(old: Tree, file: Line) -> Line:
    """A routing lists a part's steps once, however often the line builds that part."""
    tree, matched = file.tree, set(by_code(old, file.tree).values())
    listed = {part_key(each.code): each for each in tree}
    copies = [
        replace(listed[number], code=each.code, feeds=tree.root)
        for each in old
        if each.code not in matched
        and each.code not in tree
        and (number := part_key(part_number(each.code))) in listed
    ]
    return replace(file, route=any_route(Tree((*tree, *copies)))) if copies else file
