"""Check a page as it stands in both themes and at both widths.

With PICTURES set to a folder, each view is also saved there.
"""

import os
from pathlib import Path

from tests.runs import eventually

FOLDER = os.environ.get("PICTURES")
# Redrawing figures is slow, so each theme has both widths only when pictures are wanted.
WIDTHS = (
    {"dark": (1280, 1920), "light": (1920, 1280)} if FOLDER else {"dark": (1920,), "light": (1280,)}
)
# A theme changes colours alone, so the dark one needs only those of axe's default rules.
RULES = {"dark": {"runOnly": ["color-contrast", "link-in-text-block"]}, "light": {}}
_SIDEWAYS = "document.documentElement.scrollWidth - innerWidth"


def inspect(visit, name):
    """Fail on a serious fault of accessibility, or on a page that is wider than its window."""
    from axe_playwright_python.sync_playwright import Axe

    page, faults = visit.page, []
    visit.settle()
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        page.wait_for_selector(f"html[data-mantine-color-scheme={theme}]")
        for width in WIDTHS[theme]:
            page.set_viewport_size({"width": width, "height": 900})
            eventually(lambda: page.evaluate(_SIDEWAYS) <= 0, seconds=20)
            if FOLDER:
                page.wait_for_timeout(900)
                page.screenshot(path=Path(FOLDER, f"{name}-{width}-{theme}.png"), full_page=True)
        page.evaluate("Promise.allSettled(document.getAnimations().map((each) => each.finish()))")
        options = {"resultTypes": ["violations"], **RULES[theme]}
        found = Axe().run(page, options=options).response["violations"]
        faults += [
            f"{name}, {theme}: {each['id']}: {node['html'][:200]} {node['failureSummary'][:300]}"
            for each in found
            if each["impact"] in ("serious", "critical")
            for node in each["nodes"][:2]
        ]
    assert not faults, "\n".join(faults)
