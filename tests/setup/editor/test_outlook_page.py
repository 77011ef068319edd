"""The prediction and the advice on order beside a lineup, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.builders import y_line
from tests.setup.skilled import skilled_line
from tests.support import StoredLine

PROMISE = "and the line balances itself"


def test_a_plain_line_is_said_to_balance_itself(visit, admin_user):
    StoredLine(y_line())
    page = visit("/setup/lines/line/", user=admin_user)
    expect(page.locator("#outlook [data-verdict]")).to_be_attached()
    expect(page.locator("#plain-order")).to_contain_text(PROMISE)
    expect(page.locator("#plain-order")).to_have_js_property("hidden", False)


@pytest.mark.parametrize("path", ["/setup/lines/line/", "/lines/line/edit/"])
def test_a_line_with_stations_has_one_rate_and_no_such_promise(visit, admin_user, path):
    both = {"solder": None, "test": None}
    StoredLine(skilled_line(both, both))
    page = visit(path, user=admin_user)
    notice = page.locator("#outlook [data-verdict]")
    expect(notice).to_contain_text("of the limit")
    rate = page.locator("#outlook .figure").first.text_content()
    expect(notice).to_contain_text(f"That is {rate} items an hour")
    expect(page.locator("#plain-order")).to_have_js_property("hidden", True)
