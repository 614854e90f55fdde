"""How the page's costs grow with the plan: `python -m benchmarks.page`."""

import json
import time
from collections.abc import Callable

from playwright.sync_api import Page

from benchmarks.browser import chromium
from benchmarks.families import family_project
from benchmarks.measuring import print_table, running_service

SIZES = (100, 1000, 5000)
FRAMES = 120

# Every frame shows other rows, as when the scroll bar is dragged.
_SCROLL = """async ([selector, frames]) => {
  const box = document.querySelector(selector);
  const began = performance.now();
  for (let frame = 0; frame < frames; frame += 1) {
    box.scrollTop = (box.scrollHeight - box.clientHeight) * ((frame * 0.37) % 1);
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - began) / frames;
}"""


def measured(page: Page, size: int) -> list[float]:
    """Seconds to show a file and an edit, and milliseconds for a frame of scrolling."""
    document = json.dumps(family_project("mixed", size)).encode()
    opening = _until_shown(
        page,
        lambda: page.set_input_files(
            "#file", {"name": "plan.json", "mimeType": "application/json", "buffer": document}
        ),
        f"#summary :text-is('{size:,}')",
    )
    chart: float = page.evaluate(_SCROLL, ["#gantt", FRAMES])
    page.click("#edit")
    table: float = page.evaluate(_SCROLL, ["#grid", FRAMES])
    name = page.locator("#grid [name=name]").nth(5)
    name.fill("Edited")
    editing = _until_shown(page, lambda: name.press("Enter"), ".names :text-is('Edited')")
    page.click("#edit")
    return [opening, editing, chart, table]


def _until_shown(page: Page, act: Callable[[], None], selector: str) -> float:
    began = time.perf_counter()
    act()
    while not page.locator(selector).count():
        page.wait_for_timeout(10)
    seconds = time.perf_counter() - began
    page.wait_for_selector("#schedule[aria-busy=false]")
    return seconds


def main() -> None:
    """Print one row for each size."""
    with running_service() as client, chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(str(client.base_url))
        page.wait_for_selector("#gains p")
        measured(page, 500)  # Starts the server's workers.
        costs = {size: measured(page, size) for size in SIZES}
    headings = [
        "tasks",
        "open (s)",
        "edit (s)",
        "chart frame (ms)",
        "table frame (ms)",
        f"chart frame ÷ that of {SIZES[0]} tasks",
    ]
    rows = ([size, *cost, cost[2] / costs[SIZES[0]][2]] for size, cost in costs.items())
    print_table("The page", headings, rows)


if __name__ == "__main__":
    main()
