from bbfloor.brigade.line import Worker
from bbfloor.formats.preview import Choices
from bbfloor.formats.roster import preview_roster, read_roster
from tests.formats.lines import EXAMPLES, as_csv, as_xlsx, problems, table


def test_the_example_is_a_roster():
    members = read_roster((EXAMPLES / "roster.csv").read_bytes(), "roster.csv").members
    assert [each.worker.speed for each in members] == [0.8, 0.95, 1.1, 1.25]
    assert (members[3].worker.name, members[3].badge, members[3].pin) == ("Tomás", "B-0063", "")


def test_it_is_read_as_people_save_it():
    rows = table(
        "Early shift\nEMPLOYEE NO. | Name | Speed | PIN\n007 | Zoë | 1,2 | 0042\n8 | Li | |"
    )
    for data in (as_csv(rows, ";", "cp1252"), as_xlsx(rows)):
        first, second = read_roster(data, "r.csv").members
        assert (first.worker, first.pin) == (Worker("007", 1.2, "Zoë"), "0042")
        assert (second.worker, second.has_speed) == (Worker("8", 1, "Li"), False)


def test_a_footer_is_not_taken_for_a_worker():
    [problem] = problems(read_roster, b"Code,Name\nw1,Ana\nPrinted on Monday", "r.csv")
    assert problem == "r.csv: row 3, column B (Name), blank: the name is missing"


def test_names_alone_will_do():
    [member] = read_roster(b"Name\nAna", "r.csv").members
    assert member.worker == Worker("Ana", 1, "Ana")


def test_every_problem_is_listed_and_no_secret_is_shown():
    data = as_csv(table("Code | Speed | PIN | Badge\nw1 | 110 | 987 | K9\nW1 | 0 | | K9\n | 1 | |"))
    assert problems(read_roster, data, "r.csv") == [
        "r.csv: row 2, column B (Speed), value '110': is too fast: standard pace is 1, or 100%",
        "r.csv: row 2, column C (PIN), value hidden: must be 4 to 8 digits",
        "r.csv: row 3, column A (Code), value 'W1': is also in row 2",
        "r.csv: row 3, column B (Speed), value '0': must be a finite number above zero, not 0.0",
        "r.csv: row 3, column D (Badge), value hidden: is also in row 2",
        "r.csv: row 4, column A (Code), blank: the code is missing",
    ]
    shown = repr(preview_roster(data, "r.csv"))
    assert "987" not in shown
    assert "K9" not in shown


def test_unknown_headers_can_be_given_roles():
    data = b"Nr;Wer\n1;Ana"
    assert [each.header for each in preview_roster(data, "r.csv").table.columns] == ["Nr", "Wer"]
    [member] = read_roster(data, "r.csv", Choices(roles=("code", "name"))).members
    assert member.worker == Worker("1", 1, "Ana")
