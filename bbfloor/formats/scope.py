"""What a file can say about a line. An update changes that, and nothing else."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Scope:
    everything: bool = False  # a line file, or an exported sheet
    steps: bool = False  # which there are, and their order; a bill cannot say
    step_names: bool = False
    subassembly_names: bool = False
    groups: bool = False  # the subassembly that each step belongs to
    tree: bool = False  # which subassemblies there are, and what each feeds
    pieces: bool = False
    components: bool = False
    route: bool = False
    bill: bool = False  # the tree, with all quantities and components
    settings: tuple[str, ...] = ()  # fields of a Line
    graph: bool = False  # its subassemblies are runs of steps, whose codes mean nothing
    step_fields: tuple[str, ...] = ()  # those for which a blank cell means the default


EVERYTHING = Scope(everything=True)
GRAPH = Scope(steps=True, groups=True, tree=True, graph=True)
BILL = Scope(bill=True)
