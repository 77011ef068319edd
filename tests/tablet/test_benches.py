"""What tablets say at stations, whole steps and skills."""

from playwright.sync_api import expect

from bbfloor.brigade import actions
from tests.brigade.test_benches import straight
from tests.builders import with_skills
from tests.support import StoredLine
from tests.tablet.driving import says

PHONE = (360, 640)


def test_two_workers_share_a_press_a_whole_step_and_a_skill(visit):
    steps = {0: {"station": True}, 1: {"whole": True}, 3: {"skill": "<b>solder"}}
    line = StoredLine(with_skills(straight(steps=steps), "", "<b>solder"))
    first, second = (visit.tablet(line, code, PHONE) for code in ("w1", "w2"))
    line.tap("w1", "w2", "w1")
    says(first, "Wait until the place is free")

    line.tap("w2", "w1")
    line.tap("w2", step=4)
    says(second, "Go to w1 and wait")
    expect(second.locator("#answer")).to_have_text("Nothing to tap")
    says(first, "Finish this. Then put the item down.")
    says(first, "w2 is coming", "#status")

    first.locator("#answer[aria-disabled=false]").click()
    says(first, "Put item 2 down at:")
    says(first, "A step 3")
    second.locator("#answer[aria-disabled=false]").click()
    says(first, "w2 has item 2")

    line.tap("w2", "w1", "w1", "w1", "w1", "w1", "w1", "w1", "w1")
    says(first, "This step needs the skill “<b>solder”. Another item waits there.")
    line.do(actions.Leave("w2"))
    says(first, "Skill missing: <b>solder")


def test_the_next_crew_hears_of_a_broken_off_step_and_of_its_wrong_order(visit):
    steps = {0: {"whole": True}, 1: {"skill": "a"}, 3: {"skill": "b"}}
    line = StoredLine(with_skills(straight(steps=steps), "a", "b"))
    page = visit.tablet(line, "w1", PHONE)
    line.tap("w1")
    says(page, "GO FORWARD", "body")
    page.locator("#menu").click()
    says(page, "Finish this step before you leave", "dialog")
    line.do(actions.Lineup(()))
    line.do(actions.Lineup(("w1", "w2")))
    says(page, "Someone left this step.")
    line.do(actions.Lineup(("w2", "w1")))
    says(page, "The crew stands in the wrong order")
