import random
import re

import pytest

from bbfloor.formats.reading import read_bytes, read_path
from tests.formats.lines import problems


def in2(times, arcs):
    rows = [len(times), *times, *(f"{a},{b}" for a, b in arcs), "-1,-1"]
    return "\r\n".join(map(str, rows)).encode()


def alb(times, arcs):
    return "\n".join(
        [
            *("<number of tasks>", str(len(times)), "", "<order strength>", "0,153"),
            *("<task times>", *(f"{n} {time}" for n, time in enumerate(times, 1))),
            *("<precedence relations>", *(f"{a},{b}" for a, b in arcs), "<end>"),
        ]
    ).encode()


def later_tasks(line):
    """For each task, those that the tree alone puts after it, nearest first."""
    later, chains = {}, {None: []}
    for code in line.tree.subtree(line.tree.root):
        chain = chains[line.tree[code].feeds]
        for step in reversed(line.tree[code].steps):
            later[step.id], chain = chain, [step.id, *chain]
        chains[code] = chain
    return later


def check(reading, times, arcs):
    steps = sorted((each.step.id, each.seconds) for each in reading.line.route.steps)
    assert steps == list(enumerate(times, 1))
    later = later_tasks(reading.line)
    assert all(b in later[a] for a, b in arcs)
    added = {(task, chain[0]) for task, chain in later.items() if chain} - set(arcs)
    noted = re.findall(r"(\d+) before (\d+)", reading.notes[0])
    assert {(int(a), int(b)) for a, b in noted} == added
    assert reading.line.workers == ()


@pytest.mark.parametrize("seed", range(150))
def test_a_random_graph_keeps_every_task_time_and_precedence(seed):
    rng = random.Random(seed)
    tasks = rng.sample(range(1, (count := rng.randint(1, 30)) + 1), count)
    density = rng.choice([0, 0.05, 0.15, 0.5])
    arcs = [(a, b) for n, a in enumerate(tasks) for b in tasks[n + 1 :] if rng.random() < density]
    times = [rng.randint(1, 99) for _ in tasks]
    reading = read_bytes(in2(times, arcs), "g.IN2")
    check(reading, times, arcs)
    rng.shuffle(arcs)
    assert read_bytes(alb(times, arcs), "g.alb") == reading


@pytest.mark.parametrize("seed", range(30))
def test_a_tree_with_transitive_arcs_gains_no_order(seed):
    rng = random.Random(seed)
    follower = {task: rng.randint(task + 1, 25) for task in range(1, 25)}
    shortcuts = [(a, follower[b]) for a, b in follower.items() if b in follower]
    reading = read_bytes(in2([1] * 25, [*follower.items(), *shortcuts]), "g.in2")
    assert {t: chain[0] for t, chain in later_tasks(reading.line).items() if chain} == follower
    assert "no order was added" in reading.notes[0]


@pytest.mark.parametrize(
    ("name", "subassemblies", "ordered_pairs"),
    [
        ("JACKSON.IN2", 1, 55),
        ("HAHN.IN2", 3, 1371),
        ("KILBRID.IN2", 8, 782),
        ("WARNECKE.IN2", 20, 1110),
        ("ARC83.IN2", 1, 3403),
        ("ARC111.IN2", 1, 6105),
        ("otto-n20-171.alb", 8, 42),
        ("otto-n1000-1.alb", 32, 472_000),
    ],
)
def test_public_graphs_keep_their_branches(public_data, name, subassemblies, ordered_pairs):
    path = public_data / "salbp" / name
    text = path.read_text("latin-1").partition("-1,-1")[0]
    arcs = re.findall(r"(\d+),(\d+)", text.rpartition("relations>")[2])
    times = re.findall(r"^\d+ (\d+)$" if "<" in text else r"(?<=\n)(\d+)$", text, re.MULTILINE)
    reading = read_path(path)
    check(reading, list(map(int, times)), [(int(a), int(b)) for a, b in arcs])
    assert len(reading.line.tree) >= subassemblies
    assert sum(map(len, later_tasks(reading.line).values())) <= ordered_pairs


def test_both_formats_of_one_public_graph_agree(public_data):
    one, other = (read_path(public_data / "salbp" / n) for n in ("HAHN.IN2", "P53_2004_HAHN.alb"))
    assert one.line.route == other.line.route
    assert one.line.code == "hahn"


def test_whatever_follows_the_end_mark_is_passed_over():
    clean = in2([1, 2], [(1, 2)])
    assert read_bytes(clean + b"\r\ngel\x94scht\r\n2,1\x1a", "g.in2") == read_bytes(clean, "g.in2")


def test_an_alb_time_may_have_a_decimal_comma():
    assert read_bytes(alb(["1,5", 2], []), "g.alb").line.route.work == 3.5


REFUSED = [
    ("in2", in2([1, 1, 1], [(1, 2), (2, 3), (3, 1)]), "line 7: closes a cycle of tasks: 1 -> 2 ->"),
    ("in2", in2([1], [(1, 1)]), "line 3: closes a cycle of tasks: 1 -> 1"),
    ("in2", in2([1, 1], [(1, 3)]), "line 4: task 3 is unknown"),
    ("in2", in2([1, 0], []), "line 3: the time of task 2 must be a finite number above zero"),
    ("in2", in2([1, "nan"], []), "line 3: the time of task 2 must be a number, not 'nan'"),
    ("in2", b"3\n1\n1\n1,2\n", "line 1: says 3 tasks, but 2 times are listed"),
    ("in2", b"1\n1\n1\n", "line 1: says 1 tasks, but 2 times are listed"),
    ("in2", b"2\n1\n1\n1,2\n2,", "line 5: expected two tasks"),
    ("in2", b"999999999999\n1", "line 1: the number of tasks must be from 1 to the limit"),
    ("alb", alb([1, 1], []).replace(b"2 1", b"1 1"), "line 8: task 1 has a time already"),
    ("alb", alb([1, 1], []).replace(b"2 1", b"5 1"), "line 8: task 5 is unknown"),
    ("alb", alb(["1,500"], []), "line 7: the comma in '1,500' may mark decimals or thousands"),
    ("alb", alb([1], [])[:-5], "line 8: the file stops without <end>"),
    ("alb", b"<end>", "the section <number of tasks> is missing"),
]


@pytest.mark.parametrize(("kind", "data", "message"), REFUSED, ids=[each[2] for each in REFUSED])
def test_a_wrong_graph_is_refused_with_its_line(kind, data, message):
    assert problems(read_bytes, data, f"g.{kind}")[0].startswith(f"g.{kind}: {message}")
