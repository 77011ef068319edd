"""The preview of a file, in Chromium."""

from playwright.sync_api import expect

from bbfloor.floor.publishing import in_force
from bbfloor.lines.models import Line
from tests.setup.editor.test_first_line import press, upload
from tests.setup.editor.test_grid_page import cell, paste, picture


def cells(page):
    return page.locator("#steps tbody td")


def test_the_preview_asks_for_what_it_needs_and_remembers_the_answers(visit, admin_user):
    sheet = "Subassembly;Operation;Czas\nAxle;Thread ends;0,5\nAxle;<b>Ask IE</b>;soon\n"
    sheet += "Wheel;True the rim;1\nCart;Bolt together;{}\n;Total;3,5\n"
    page = visit("/setup/", user=admin_user, size=(1366, 768))
    upload(page, sheet.format(2))
    page.get_by_label("Which column holds the time?").select_option("2")
    press(page, "Skip row 3")
    expect(page.locator("#asked")).to_contain_text("Are they minutes or hours?")
    expect(page.locator("#confirm")).to_be_disabled()
    press(page, "Minutes")
    expect(page.locator("#total")).to_have_text("210 seconds for one item")
    page.get_by_label("Wheel feeds").select_option("Axle")
    expect(cells(page)).to_have_text(
        ["Wheel", "True the rim", "60", "Axle", "Thread ends", "30", "Cart", "Bolt together", "120"]
    )
    page.get_by_text("Rows to read or skip").click()
    expect(page.get_by_label("<b>Ask IE</b>")).not_to_be_checked()
    press(page, "Import this line")
    page.wait_for_url("**/setup/lines/stool/")

    page = visit("/setup/", user=admin_user, size=(360, 740))
    upload(page, sheet.format(3), "next week.csv")
    expect(page.locator("#asked")).to_contain_text("your choices from the last one")
    expect(page.get_by_label("Wheel feeds")).to_have_value("Axle")
    page.get_by_label("Import as").select_option("stool")
    expect(page.locator("#replaces")).to_contain_text("takes 180 s instead of 120 s")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    press(page, "Start again without them")
    expect(page.get_by_label("Which column holds the time?")).to_be_visible()


def test_a_product_is_chosen_or_a_bill_is_joined(visit, admin_user):
    page = visit("/setup/", user=admin_user)
    upload(page, "Product,Step,Time (s)\nAXLE,Thread,20\nCART,Bolt,60")
    page.get_by_label("Product to build").select_option("AXLE")
    expect(cells(page)).to_have_text(["Thread", "20"])
    page.get_by_label("Product to build").select_option("")
    bill = b"Level,Part,Qty\n0,CART,1\n1,AXLE,2\n2,NUT,4"
    page.set_input_files("#bill-file", {"name": "b.csv", "mimeType": "text/csv", "buffer": bill})
    expect(page.locator("#total")).to_have_text("100 seconds for one item")
    press(page, "Import this line")
    page.wait_for_url("**/setup/lines/cart/")
    assert in_force(Line.objects.get()).tree["AXLE"].components[0].code == "NUT"


def test_typed_times_and_pictures_outlive_a_changed_bill(visit, admin_user):
    bill = "Level,Part,Name,Qty\n0,CART,Cart,1\n1,AXLE,Axle,2\n2,NUT,Nut,{}\n1,TRAY,Tray,1\n"
    page = visit("/setup/", user=admin_user, size=(1366, 768))
    upload(page, bill.format(4), "bill.csv")
    press(page, "Import this line")
    page.wait_for_url("**/setup/lines/cart/")

    page.goto("/lines/cart/edit/#/steps")
    cell(page, "Step", 1).click()
    paste(page, "Thread the ends\t0:45\tUse oil.\nBolt together\t1,5 min\t\n")
    expect(page.locator("#total")).to_contain_text("180 s")
    page.get_by_label("Add many pictures").set_input_files(
        [picture("axle.png"), picture("Bolt_together.png")]
    )
    expect(page.locator("#dropped")).to_contain_text("2 steps got a picture.")
    press(page, "Review and publish")
    press(page, "Publish now")
    expect(page.get_by_text("Nothing to publish.")).to_be_visible()
    row = Line.objects.get()
    before = in_force(row)

    page.goto("/setup/")
    upload(page, bill.format(6) + "1,LID,Lid,1\n2,PAD,Pad,2\n", "bill, week 2.csv")
    expect(page.locator("#replaces")).to_contain_text("Added Lid, which feeds Cart.")
    expect(page.locator("#replaces")).not_to_contain_text("would lose")
    press(page, "Replace the whole line instead")
    expect(page.locator("#replaces")).to_contain_text("The picture of 2 steps")
    press(page, "Only update it instead")
    press(page, "Update line cart")
    expect(page.get_by_role("button", name="Publish now")).to_be_visible()
    assert in_force(row) == before
    press(page, "Publish now")
    expect(page.get_by_text("Nothing to publish.")).to_be_visible()

    after = in_force(row).tree
    assert [after[each.code].steps for each in before.tree] == [each.steps for each in before.tree]
    assert all(each.step.picture and not each.step.estimated for each in before.route.steps)
    assert (after["AXLE"].components[0].quantity, after["LID"].feeds) == (6, "CART")


def test_the_steps_show_those_of_station_whole_step_and_skill_that_are_used(visit, admin_user):
    page = visit("/setup/", user=admin_user)
    upload(page, "Step,Time (s),Station,Whole step,Skill\nPress,30,x,no,\nJoin,20,,,<b>Solder</b>")
    expect(page.locator("#steps th")).to_have_text(["Step", "Seconds", "Station", "Skill"])
    expect(cells(page)).to_have_text(["Press", "30", "Yes", "", "Join", "20", "", "<b>Solder</b>"])
