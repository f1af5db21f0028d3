import os

import pytest
from playwright.sync_api import expect

from benchmarks.browser import answer, settle
from deploy.servers import ROOT
from ui.menu import PAGES

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
  .filter(found => ["serious", "critical"].includes(found.impact))
  .flatMap(found => found.nodes.map(node => `${found.id}: ${node.html.slice(0, 200)}`))"""


@pytest.mark.slow
def test_axe_finds_nothing_serious_on_any_page_in_either_theme(site, open_page):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("`npm ci` installs axe-core.")
    # This table draws a warning and a question.
    page = open_page(f"{site}/independence?table=1,3;4,1&rows=a,b&columns=a,b")
    expect(answer(page)).to_contain_text("exact")
    page.evaluate(AXE.read_text())
    found = []
    for title in [*(spec.title for spec in PAGES.values()), "Methods", "Chi-Square Lab"]:
        if page.title() != f"{title} · Chi-Square Lab":
            page.locator(".st-key-menu").get_by_role("link", name=title).click()
        for theme in ("light", "dark"):
            page.emulate_media(color_scheme=theme)
            expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
            settle(page)
            found += [f"{title}, {theme}: {fault}" for fault in page.evaluate(SERIOUS)]
    assert not found, "\n".join(found)
