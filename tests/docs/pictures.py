"""Takes the manual's screenshots from the demo: `python -m tests.docs.pictures`."""

import io
import os
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.processes import ROOT, Site
from tests.waiting import eventually

IMAGES = ROOT / "docs" / "images"
WIDTH = 1180
PHONE = {"width": 380, "height": 680}
GAP = 20

# Each picture's address, its height, and words that the page shows once it is ready.
PAGES = {
    "forecast": ("/lines/tv/forecast/", 760, "items expected"),
    "advice": ("/lines/pump/advice/", 900, "Leave items ready"),
    "live": ("/lines/tv/", 1040, "On course"),
    "crew": ("/lines/tv/manage/", 720, "Later step"),
    "report": ("/lines/tv/report/", 760, "Items finished"),
    "trace": ("/lines/tv/trace/?id=5", 700, "Parts that went in"),
    "setup": ("/setup/lines/tv/", 960, "balances itself"),
    "editor": ("/lines/tv/edit/", 760, "balances itself"),
}


def shot(page):
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def save(name, image):
    few_colours = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    few_colours.save(IMAGES / f"{name}.png", optimize=True)


def show(page, words):
    page.get_by_text(words).locator("visible=true").first.wait_for()
    page.wait_for_timeout(1000)  # charts are drawn after the words


def wall(page):
    page.goto("/lines/")
    page.get_by_text("Pair a wall display").click()
    page.get_by_label("Name").fill("Hall")
    page.locator("[name=_save]").click()
    page.get_by_role("button", name="Make a pairing code").click()
    code = page.locator("#code").inner_text()
    page.set_viewport_size({"width": 960, "height": 540})
    page.goto("/wall/")
    page.get_by_label("Pairing code").fill(code)
    page.get_by_role("button", name="Pair").click()
    show(page, "Television")
    return shot(page)


def tablets(page):
    """Works as the last worker, among defects, until each kind of instruction has been seen."""
    page.goto("/demo/")
    with page.expect_popup() as opened:
        page.get_by_role("button", name="Take over Mei").click()
    tablet, seen = opened.value, {}
    tablet.set_viewport_size(PHONE)
    kinds = ("go_forward", "walk_back", "starved")

    def look():
        tablet.wait_for_timeout(900)
        kind = tablet.locator("main").get_attribute("data-kind")
        seen.setdefault(kind, shot(tablet))
        return kind

    def work():
        if look() == "walk_back":
            page.goto("/demo/")
            page.get_by_role("button", name="Cause a defect").click()
        tablet.keyboard.press("Space")
        return seen.keys() >= set(kinds)

    eventually(work, 240)
    page.goto("/lines/tv/")
    page.get_by_role("button", name="Pause").click()
    page.get_by_role("button", name="No material").click()
    eventually(lambda: look() == "wait")
    row = Image.new("RGB", (4 * (PHONE["width"] + GAP) - GAP, PHONE["height"]), "white")
    for place, kind in enumerate([*kinds, "wait"]):
        row.paste(seen[kind], (place * (PHONE["width"] + GAP), 0))
    return row


def crew_screen(page):
    """Everyone has signed in on the line by opening a tablet, and the simulated crew works on."""
    for name in ("Ana", "Ben", "Mei"):
        page.goto("/demo/")
        with page.expect_popup() as opened:
            page.get_by_role("button", name=f"Take over {name}").click()
        opened.value.wait_for_load_state()
        opened.value.close()
    page.goto("/setup/lines/tv/")
    page.get_by_role("button", name="Pair a crew screen").click()
    address = page.locator("#address").get_attribute("href") + page.locator("#code").inner_text()
    page.set_viewport_size({"width": WIDTH, "height": 620})
    page.goto(address)
    page.get_by_role("button", name="Pair").click()
    show(page, "Mei")
    return shot(page)


def main():
    chromium = os.environ.get("BBFLOOR_CHROMIUM") or shutil.which("chromium")
    with (
        TemporaryDirectory() as folder,
        Site(Path(folder)).serving("demo") as demo,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_context(base_url=demo.url).new_page()
        page.set_default_timeout(120_000)
        page.goto(re.search(r"http\S+/sign-in/\S+", demo.output())[0])
        for name, (address, height, words) in PAGES.items():
            page.set_viewport_size({"width": WIDTH, "height": height})
            page.goto(address)
            show(page, words)
            save(name, shot(page))
        save("wall", wall(page))
        save("crew-screen", crew_screen(page))
        save("tablets", tablets(page))


if __name__ == "__main__":
    main()
