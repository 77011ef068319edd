"""The page for crew and stock in Chromium."""

import pytest
from playwright.sync_api import expect

from bbfloor.brigade import actions
from bbfloor.lines.models import Reason
from bbfloor.people.models import Worker
from bbfloor.people.secrets import pin_matches
from tests.builders import y_line
from tests.setup.skilled import skilled_line
from tests.support import StoredLine

REFUSED = "status of 409"


@pytest.fixture
def manage(visit, supervisor):
    return lambda: visit("/lines/line/manage/", user=supervisor)


def press(where, name):
    where.get_by_role("button", name=name, exact=True).click()


def confirm(page, name):
    press(page.get_by_role("dialog"), name)
    expect(page.get_by_role("dialog")).to_have_count(0)


def row(page, worker):
    return page.locator(f'#lineup > [data-key="{worker}"]')


def expect_lineup(page, *names):
    expect(page.locator("#lineup .name strong")).to_have_text(list(names))


def test_a_supervisor_acts_for_a_worker(visit, manage, line):
    visit.expected.append(REFUSED)
    Reason.objects.create(kind="scrap", code="dropped", text="Dropped")
    page = manage()
    press(page, "Take: w1")
    page.get_by_role("button", name="Done: w1").dblclick(delay=150)
    expect(row(page, "w1")).to_contain_text("Item 1: A step 2")
    assert line.state.items[1].step == 1

    press(page, "Undo: w1")
    expect(row(page, "w1")).to_contain_text("Item 1: A step 1")
    press(page, "Later step: w1")
    page.get_by_label("Done up to and including").select_option(label="A step 2")
    confirm(page, "Done")
    expect(row(page, "w1")).to_contain_text("Leave it in buffer B as 1-B.")

    press(page, "Later step: w2")
    page.get_by_label("Taken with this step in progress").select_option(label="C step 1")
    confirm(page, "Take")
    expect(row(page, "w2")).to_contain_text("Pick up 1-A and 1-B.")
    press(page, "Undo: w1")
    expect(page.locator("#refusal")).to_contain_text("w2 has taken item 1.")

    press(page, "Scrap: w2")
    page.get_by_label("Reason").select_option("Dropped")
    confirm(page, "Scrap")
    expect(page.locator("#buffers")).to_contain_text("1-A spare")
    expect(page.locator("#feed")).to_contain_text("w2 scrapped item 1: Dropped")
    expect(page.locator("#refusal")).to_be_hidden()


def test_a_supervisor_vouches_for_the_parts_where_scans_are_required(visit, manage):
    visit.expected.append(REFUSED)
    line = StoredLine(y_line(require_scan=True))
    line.tap("w1", "w1", "w1", "w1")
    page = manage()
    press(page, "Done: w1")
    page.get_by_label("w1 has picked up 1-A and 1-B").check()
    assert line.state.items[1].step == 3
    confirm(page, "I have checked")
    assert line.state.items[1].step == 4


def test_people_come_and_go(manage, line):
    other = StoredLine(y_line(code="other", speeds=(1, 1, 1, 1)))
    Worker.objects.create(line=line.row, code="night", name="Noor", speed=2)
    line.tap("w1")
    page = manage()

    press(page, "Leave: w1")
    confirm(page, "Leave")
    expect(row(page, "w1")).to_contain_text("Leaving")
    press(page, "Stay: w1")
    expect(row(page, "w1")).not_to_contain_text("Leaving")
    press(page, "Break: w1")
    expect(page.locator("#parked")).to_contain_text("Item 1")
    expect(page.locator("#feed")).to_contain_text("w1 went on a break.")
    press(page, "w1 joins")
    expect_lineup(page, "w1", "w2", "w3")

    press(page, "Add a worker")
    page.get_by_label("Worker", exact=True).select_option(label="w4, speed 1, from other")
    page.get_by_label("Place").select_option(label="First")
    confirm(page, "Join")
    expect_lineup(page, "w4", "w1", "w2", "w3")
    assert other.state.workers == ["w1", "w2", "w3"]

    press(page, "New lineup")
    press(page, "Move w4 later")
    page.get_by_role("checkbox", name="w3").uncheck()
    confirm(page, "Set the lineup")
    expect_lineup(page, "w1", "w4", "w2")

    line.tap("w2", "w2")
    press(page, "Change of shift")
    page.get_by_role("checkbox", name="Noor").check()
    page.get_by_role("checkbox", name="w3").check()
    confirm(page, "Change the shift")
    expect_lineup(page, "w3", "Noor")
    expect(row(page, "night")).to_contain_text("Take parked item 1 at A step 2")


def test_a_line_starts_with_stock_and_its_buffers_are_corrected(visit, manage):
    visit.expected.append(REFUSED)
    Reason.objects.all().delete()
    line = StoredLine(y_line(), start=False)
    page = manage()
    press(page, "Count: buffer A")
    page.get_by_label("Parts counted").fill("5000")
    press(page, "Correct")
    expect(page.get_by_role("dialog")).to_contain_text("A count runs from 0 to 1000, not 5000.")
    page.get_by_label("Parts counted").fill("2")
    confirm(page, "Correct")

    press(page, "Add half-built items")
    page.get_by_label("Next step of item 1").select_option(label="A step 2")
    press(page, "One more item")
    page.get_by_label("Next step of item 2").select_option(label="C step 1")
    confirm(page, "Add")
    expect(page.locator("#buffers .chip")).to_have_text(["S1-A spare", "S2-A spare", "1-A", "1-B"])

    press(page, "Count: buffer A")
    page.get_by_label("Parts counted").fill("2")
    page.get_by_label("S1-A, a spare").check()
    confirm(page, "Correct")
    expect(page.locator("#buffers .chip")).to_have_text(["S2-A spare", "1-A", "1-B"])

    press(page, "Start")
    press(page, "Take: w3")
    expect(row(page, "w3")).to_contain_text("Pick up 1-A and 1-B.")
    press(page, "Scrap: buffer B")
    page.get_by_label("Reason").fill("<b>Cracked</b>")
    confirm(page, "Scrap")
    expect(row(page, "w3")).to_contain_text("No part in B for item 1.")
    expect(page.locator("#feed")).to_contain_text("w3 was starved at C")
    expect(page.locator("#feed")).to_contain_text("Part 1-B was scrapped: <b>Cracked</b>")
    assert line.state.starvations == 1


def test_a_stop_is_planned_and_cancelled_and_redraws_keep_typing_and_focus(manage, line):
    page = manage()
    page.get_by_label("Build").press_sequentially("1")
    line.tap("w1")
    expect(row(page, "w1")).to_contain_text("Item 1")
    page.keyboard.type("2\n")
    expect(page.locator("#plans")).to_contain_text("The line stops after 12 more items.")

    page.get_by_role("button", name="Break: w3").focus()
    line.do(actions.Lineup(("w3", "w1", "w2")))
    expect_lineup(page, "w3", "w1", "w2")
    expect(page.get_by_role("button", name="Break: w3")).to_be_focused()

    press(page, "Cancel the stop")
    expect(page.locator("#plans")).to_be_empty()
    press(page, "Finish open items, then stop")
    expect(page.locator("#plans")).to_contain_text("stops after the 1 item in progress")
    line.tap("w1", step=4)
    expect(page.locator("#feed")).to_contain_text("The line stopped as planned")
    expect(page.get_by_role("button", name="Start")).to_be_visible()


def test_an_action_whose_answer_is_lost_has_one_effect(visit, manage, line):
    visit.expected.append("ERR_FAILED")
    page = manage()
    sent = []

    def lose_the_first_answer(route):
        sent.append(action := route.request.post_data_json["action"])
        if len(sent) > 1:
            return route.continue_()
        line.do(actions.AddItems((0,)), action_id=action["id"])
        return route.abort()

    page.route("**/act/", lose_the_first_answer)
    press(page, "Add half-built items")
    confirm(page, "Add")
    assert (len(sent), len(line.state.items)) == (2, 1)


def test_a_supervisor_adds_a_temporary_worker_a_pin_and_a_note(visit, line, supervisor):
    page = visit("/lines/line/manage/", user=supervisor)
    dialog = page.get_by_role("dialog")
    page.get_by_role("button", name="Add a temporary worker").click()
    page.get_by_label("Name").fill("<b>Kim</b>")
    dialog.get_by_role("button", name="Add").click()
    assert pin_matches(page.locator("#new-pin").inner_text(), line.worker("w4").pin_hash)
    dialog.get_by_role("button", name="Close").click()
    expect(page.locator("#lineup [data-key=w4]")).to_contain_text("<b>Kim</b>Temporary")

    page.get_by_role("button", name="New PIN").click()
    dialog.get_by_label("Worker").select_option(label="w2")
    dialog.get_by_role("button", name="Make a new PIN").click()
    assert pin_matches(page.locator("#new-pin").inner_text(), line.worker("w2").pin_hash)
    dialog.get_by_role("button", name="Close").click()

    page.get_by_role("button", name="Leave a note").click()
    dialog.get_by_role("textbox").fill("Glue is low")
    dialog.get_by_role("button", name="Leave the note").click()
    expect(page.locator(".note")).to_contain_text("Glue is low")
    page.get_by_role("button", name="Remove the note").click()
    expect(page.locator(".note")).to_have_count(0)


def test_every_tab_can_pause_the_line_with_a_reason(visit, line, admin_user, reasons):
    Reason.objects.create(kind="pause", code="jam", text="Jammed")
    page = visit("/lines/line/", user=admin_user)
    tabs = page.locator(".tabs a")
    expect(tabs).to_have_text(["Live", "Crew", "Planning", "History", "Edit"])
    for tab in tabs.all():
        tab.click()
        page.locator("#running").get_by_role("button", name="Pause").click()
        page.get_by_role("button", name="Jammed").click()
        expect(page.locator("#running")).to_contain_text("Paused")
        assert line.state.pause_reason == "Jammed"
        page.locator("#running").get_by_role("button", name="Start").click()
        expect(page.locator("#running")).to_contain_text("Running")


def test_a_count_names_parts_in_hands_and_one_that_arrives_meanwhile(manage, line):
    line.do(actions.Lineup(("w1", "w2")))
    line.tap("w1", "w1", "w1", "w1", "w2", "w1", "w1")
    page = manage()
    press(page, "Count: buffer A")
    expect(page.get_by_role("dialog")).to_contain_text("Do not count 1-A: a worker is using it.")
    line.tap("w1")
    page.get_by_label("Parts counted").fill("1")
    page.get_by_role("button", name="Correct").click()
    expect(page.get_by_role("dialog")).to_contain_text("2-A arrived while you counted.")
    page.get_by_label("Parts counted").fill("0")
    confirm(page, "Correct")
    assert [part.label for part in line.state.buffers.contents("A")] == ["1-A", "2-A"]


def test_the_crew_dialogs_say_who_has_the_lines_skills_today(manage):
    line = StoredLine(skilled_line())
    skills = {"solder": "2001-01-01", "test": None, "weld": None}
    Worker.objects.create(line=line.row, code="w3", speed=2, skills=skills)
    Worker.objects.create(line=line.row, code="w4", speed=3)
    page = manage()
    press(page, "Change of shift")
    dialog = page.get_by_role("dialog")
    expect(dialog.locator(".grow .caption")).to_have_text(
        ["skills: solder", "skills: test", "skills: test", "no skills for this line"]
    )
    warning = dialog.get_by_role("status")
    expect(warning).to_be_hidden()
    dialog.get_by_role("checkbox", name="w3").check()
    expect(warning).to_contain_text("Nobody who is ticked has the skill “solder”, so")
    dialog.get_by_role("checkbox", name="w1").check()
    expect(warning).to_be_hidden()
    confirm(page, "Cancel")
    press(page, "Add a worker")
    expect(dialog.get_by_role("option", name="w3")).to_contain_text(", skills: test")
