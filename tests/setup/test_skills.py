"""Stations, whole steps and skills through imports, the editor, the admin and the API."""

from dataclasses import replace

import msgspec
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from bbfloor.brigade.line import HandoffMode
from bbfloor.floor.publishing import in_force
from bbfloor.formats.linefile import to_data
from bbfloor.lines.drafts import read_draft
from bbfloor.lines.models import Step
from bbfloor.people.models import Worker
from bbfloor.setup.copies import copy_line
from bbfloor.setup.edits import install
from bbfloor.setup.workers import save_worker
from tests.builders import y_line
from tests.setup.admin.pages import Office, address, controls
from tests.setup.editor.editing import Editor
from tests.setup.skilled import DAY, UNABLE, logged_skills, skilled_line, stored_skills
from tests.support import StoredLine
from tests.test_every_page import Inspector

USED = {"stations": True, "whole_steps": True, "handoff": HandoffMode.LEAVE}


@pytest.fixture
def line(db):
    return StoredLine(skilled_line())


@pytest.fixture
def upload(api):
    client = api("admin")

    def send(path, content, name="r.csv", **fields):
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        return client.post(f"/api/v1/{path}/", {"file": file, **fields}).json()

    return send


def as_file(line):
    return msgspec.json.encode(to_data(line))


def draft(line):
    line.row.refresh_from_db()
    return read_draft(line.row)


def benches(line):
    return [(x.step.station, x.step.whole, x.step.skill) for x in draft(line).route.steps]


def test_a_line_file_sets_this_lines_skills_and_leaves_the_others(line):
    assert logged_skills(line) == [("solder",), ("test",)]
    save_worker(
        line.worker("w1").pk, {"skills": {"solder": None, "weld": DAY}}, "t", any_skill=True
    )
    assert in_force(line.row).workers == skilled_line().workers
    _, notes = install(skilled_line({"drive": None}, {"solder": None, "test": None}), "test")
    assert stored_skills(line) == [{"drive": None, "weld": DAY}, {"solder": None, "test": DAY}]
    assert logged_skills(line) == [(), ("solder", "test")]
    assert notes == [
        "The file takes away these skills of w1: 'solder'.",
        f"The file gives no last day for the skill 'test' of w2, so it stays {DAY}.",
        "No step of this line needs the skill 'drive', listed for 'w1'.",
    ]


def test_a_file_without_skills_leaves_them_and_counts_on_them(line, upload):
    answer = upload("import", as_file(skilled_line({}, {})), "l.json", replace=True)
    assert answer["notes"] == []
    assert stored_skills(line) == [{"solder": None}, {"test": DAY}]


def test_an_import_names_an_unable_crew_once(db, upload):
    file = as_file(skilled_line({"solder": "2001-01-01"}, {"test": None}))
    for path in ("import/preview", "import"):
        [note] = upload(path, file, "l.json")["notes"]
        assert note.startswith(f"{UNABLE} Nobody in the lineup has the skill “solder”")


def test_an_update_is_told_in_plain_words(line, upload):
    sheet = "Step,Time,Station,Skill\nPress,30,,weld\nJoin,20,no,SOLDER\nCheck,10,,"
    answer = upload("import/preview", sheet, "line.csv", update=True)
    assert answer["updates"]["changes"] == [
        "A: “Press” now follows the line's default for stations.",
        "A: “Press” now needs the skill “weld”.",
        "A: “Join” is now no station.",
        "A: “Check” no longer needs the skill “test”.",
    ]
    assert answer["lost"] == [
        "The choice of station of 1 step: “Press”.",
        "The skill of 1 step: “Check”.",
    ]
    assert any(each.startswith(UNABLE) and "“weld”" in each for each in answer["notes"])


def test_an_added_step_is_told_with_what_it_asks_for(line, upload):
    sheet = "Step,Time,Station,Whole step,Skill\nPress,30,x,,\nJoin,20,,x,solder\nCheck,10,,,test"
    sheet += "\nGlue,15,x,x,glue\nPack,5,,,"
    assert upload("import/preview", sheet, "line.csv", update=True)["updates"]["changes"] == [
        "A: added the step “Glue” (15 s, a station, a whole step, needs the skill “glue”).",
        "A: added the step “Pack” (5 s).",
    ]


def test_the_settings_are_copied_and_their_loss_is_told(db, upload):
    line = StoredLine(replace(skilled_line(), **USED))
    copied = replace(read_draft(copy_line(line.row, "test", "Copy")), code="line", name="")
    assert copied == draft(line)
    answer = upload("import/preview", as_file(skilled_line()), "l.json", update=True)
    assert answer["lost"] == [
        "Options: steps being stations, steps being whole, leaving items ready."
    ]
    assert len(answer["updates"]["changes"]) == 3


def test_a_roster_changes_what_it_says(line, upload):
    upload("lines/line/roster", "Code,Speed\nw1,1.2\nw2,1.3")
    assert stored_skills(line) == [{"solder": None}, {"test": DAY}]
    sheet = "Code,Skills\nw1,\nw2,Solder; tset\nw3,test until 1 Jan 2001"
    shown = upload("lines/line/roster/preview", sheet, join=True)
    assert [x["skills"] for x in shown["members"]] == [
        "solder",
        "solder; tset",
        "test until 2001-01-01",
    ]
    said = " ".join(shown["notes"])
    for words in ("skills of w2: 'test'", "did you mean 'test'?", "has passed, for 'w3'", UNABLE):
        assert words in said
    assert stored_skills(line) == [{"solder": None}, {"test": DAY}]
    upload("lines/line/roster", sheet, join=False)
    assert logged_skills(line) == [("solder",), ("solder",)]
    upload("lines/line/roster", f"Code,solder,Test\nw1,,{DAY}\nw2,no,x", join=False)
    assert stored_skills(line)[:2] == [{"solder": None, "test": DAY}, {"test": None, "tset": None}]


@pytest.mark.parametrize(
    "skills",
    [["solder"], "solder", None, {"": None}, {"a;b": None}, {"solder": "31.3.2027"}, {"solder": 1}],
)
def test_malformed_skills_are_refused(db, skills):
    with pytest.raises(ValidationError) as refusal:
        save_worker(None, {"code": "w9", "skills": skills}, "test")
    assert list(refusal.value.message_dict) == ["skills"]


def test_the_api_has_the_line_files_shape(line, api):
    client, url = api("admin"), "/api/v1/lines/line/workers/w1/"

    def patch(**body):
        return client.patch(url, body, content_type="application/json")

    wanted = ["solder", {"code": "test", "until": DAY}]
    assert patch(skills=["Solder", wanted[1]]).json()["skills"] == wanted
    assert logged_skills(line)[0] == ("solder", "test")
    for skills, problem in [
        (["sodler"], "did you mean 'solder'?"),
        (["test", "Test"], "more than once"),
        ([{"code": "test", "until": "soon"}], "until must be a date"),
        ("solder", "must be a list"),
    ]:
        answer = patch(skills=skills)
        assert (answer.status_code, problem in answer.json()["detail"]) == (400, True)
    assert patch(name="Ana").json()["skills"] == wanted


def test_a_skill_of_any_draft_can_be_given_and_an_old_one_kept(line):
    other = StoredLine(y_line(code="other"))
    Step.objects.filter(subassembly__line=other.row).update(extras={"skill": "10"})
    Worker.objects.filter(line=line.row).update(skills={"old": None})
    held = {"old": DAY, "10": None}
    assert save_worker(line.worker("w1").pk, {"skills": held}, "test").skills == held


def test_the_admin_edits_a_workers_skills_as_rows(line, admin_client):
    office, worker = Office(admin_client), line.worker("w2")
    assert f"test | {DAY}" in office.page(worker)
    assert "did you mean" in office.change(worker, skills="tets")
    assert "Line 2: the last day" in office.change(worker, skills="solder\ntest | 1/2/2027")
    left_open = office.open(address(worker, "change", worker.pk))
    assert office.change(worker, skills="Solder | 31 March 2999") == ""
    assert UNABLE in office.page(worker)
    assert left_open(name="Li") == ""
    assert stored_skills(line)[1] == {"solder": DAY}
    assert logged_skills(line)[1] == ("solder",)


def test_the_admin_sets_them_and_older_scripts_erase_nothing(line, admin_client):
    office, step = Office(admin_client), Step.objects.get(name="Press")
    assert office.change(line.row, stations="on", whole_steps="on", handoff="leave") == ""
    assert office.change(step, whole="false", skill=" SOLDER") == ""
    assert benches(line)[0] == (True, False, "solder")
    before = draft(line), stored_skills(line)
    assert before[0] == replace(before[0], **USED)
    for row in (line.row, step, line.worker("w1")):
        url, newer = address(row, "change", row.pk), {*USED, "station", "whole", "skill", "skills"}
        sent = {k: v for k, v in controls(admin_client.get(url)).items() if k[0] != "_"}
        assert admin_client.post(url, {k: sent[k] for k in sent.keys() - newer}).status_code == 302
    assert (draft(line), stored_skills(line)) == before


def test_two_editors_keep_each_others_changes(line, admin_client):
    first, second = Editor(admin_client), Editor(admin_client)
    first.document |= {"stations": True, "handoff": "leave"}
    first["A"]["steps"][0]["extras"]["skill"] = " Solder"
    second.document["whole_steps"], second["A"]["steps"][0]["extras"]["whole"] = True, False
    assert first.check()["skills_read"] == {"s0.steps.0.skill": "solder"}
    first.save(), second.merge()
    assert benches(line)[0] == (True, False, "solder")
    assert draft(line) == replace(draft(line), **USED)


def test_the_editor_names_an_unable_crew_and_keeps_skills(line, admin_client):
    editor = Editor(admin_client)
    verdict = editor.check()
    assert verdict["crew_problems"] == []
    assert verdict["skills"][1] == [{"skill": "test", "until": DAY, "expired": False}]
    editor["A"]["steps"][0]["extras"]["skill"] = "a;b"
    assert "semicolon" in editor.problems()["s0.steps.0.skill"]
    editor["A"]["steps"][0]["extras"]["skill"] = "press"
    [problem] = editor.check()["crew_problems"]
    editor.save()
    assert editor.review()["effect"].warnings == [problem]
    editor.post("lineup", {"workers": editor.workers[::-1], "seen": editor.workers})
    assert logged_skills(line) == [("test",), ("solder",)]


def test_pasted_cells_go_to_their_columns(line, admin_client):
    editor = Editor(admin_client)

    def paste(text, column="name", **more):
        at = {"document": editor.document, "key": "s0", "step": 0, "column": column}
        return editor.post("paste", {**at, "text": text, **more}).json()

    [fill] = paste("Step\tStation\tSkill\nPress\tx\tnone")["fills"]
    assert fill["cells"] == {"name": "Press", "station": "yes", "skill": ""}
    assert paste("Station\tStep\tTime\nS10\tPress\t5")["left_out"] == ["Station"]
    [fill] = paste("no\tdefault\tweld", "station", benches=True)["fills"]
    assert fill["cells"] == {"station": "no", "whole": "", "skill": "weld"}
    assert "must be yes, no or default" in paste("S10\n", "station", benches=True)["detail"]


def test_the_editors_page(visit, admin_user):
    line, inspector = StoredLine(y_line()), Inspector(visit)
    StoredLine(skilled_line(code="other"))
    save_worker(line.worker("w3").pk, {"skills": {"solder": DAY}}, "test")
    page = inspector.open(user=admin_user)
    inspector.go(page, "/lines/line/edit/")
    page.get_by_role("button", name="Add instruction").first.click()
    page.get_by_text("Station, whole step and skill").click()
    page.get_by_role("combobox", name="Whole step").select_option("Yes")
    page.get_by_label("Skill", exact=True).fill("Test")
    expect(page.locator("#outlook")).to_contain_text("Nobody in the lineup has the skill “test”")
    expect(page.locator("#known-skills option")).to_have_count(2)
    inspector.check(page, "a step's skill")
    page.get_by_role("button", name="Options").click()
    page.get_by_label("Steps are stations").check()
    page.get_by_label("At a hand-off").select_option("leave")
    page.get_by_role("button", name="All steps").click()
    page.get_by_label("Station of row 2").select_option("No")
    page.get_by_label("Whole step of row 1").press("ArrowRight")
    page.keyboard.type("solder")
    expect(page.locator("#outlook")).not_to_contain_text(UNABLE)
    inspector.check(page, "the grid with skills")
    page.get_by_role("button", name="Lineup", exact=True).click()
    expect(page.locator("#workers .skills")).to_have_text(
        ["No skills"] * 2 + [f"solder, until {DAY}"]
    )
    page.get_by_role("button", name="Save draft").click()
    expect(page.locator("#status")).to_have_text("Saved, not published")
    assert benches(line)[:2] == [(None, True, "solder"), (False, None, "")]
    assert (draft(line).stations, draft(line).handoff) == (True, "leave")
    assert not inspector.faults, "\n".join(inspector.faults)
