"""Does reading and writing tables take time in proportion to their size?

Run as `python -m benchmarks.tables`.
"""

import csv
import io
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from random import Random

import xlsxwriter

from benchmarks.families import family_project
from benchmarks.measuring import best_time, print_table
from scheduling import Project, solve
from scheduling.formats import export, read_bytes

SIZES = (500, 5_000, 50_000)
_TASKS_A_SUMMARY = 50


def exported_rows(size: int) -> list[list[str]]:
    """A task list as a planning program exports it: summaries, dates and typed links with lags."""
    rng = Random(1)
    rows = [["ID", "Name", "Duration", "Start", "Predecessors", "Outline Level"]]
    for number in range(size):
        start = f"{date(2027, 1, 4) + timedelta(days=number // 10):%a %m/%d/%Y}"
        if number % _TASKS_A_SUMMARY == 0:
            rows.append([str(number), f"Phase {number}", "", start, "", "1"])
            continue
        earlier = {rng.randrange(max(number - 200, 0), number) for _ in range(3)}
        links = (
            f"{one}{rng.choice(['', '', '', 'FS+2 days', 'SS'])}"
            for one in sorted(earlier)
            if one % _TASKS_A_SUMMARY
        )
        length = f"{rng.randint(1, 20)} days"
        rows.append([str(number), f"Task {number}", length, start, ",".join(links), "2"])
    return rows


def as_csv(rows: list[list[str]]) -> bytes:
    """The rows as a CSV file."""
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue().encode()


def as_xlsx(rows: list[list[str]]) -> bytes:
    """The rows as a workbook."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    return file.getvalue()


def jobs(size: int) -> dict[str, Callable[[], object]]:
    """The work to time, by name."""
    rows = exported_rows(size)
    project = Project.parse(family_project("mixed", size))
    schedule = solve(project)
    shop = f"{size // 10} 10\n" + (" ".join(f"{at} 5" for at in range(10)) + "\n") * (size // 10)
    return {
        "read an exported CSV": partial(read_bytes, as_csv(rows)),
        "read an exported xlsx": partial(read_bytes, as_xlsx(rows)),
        "read our CSV": partial(read_bytes, export(project, schedule, "csv")),
        "read our xlsx": partial(read_bytes, export(project, schedule, "xlsx")),
        "read a job shop": partial(read_bytes, shop.encode()),
        "write CSV": partial(export, project, schedule, "csv"),
        "write xlsx": partial(export, project, schedule, "xlsx"),
    }


def main() -> None:
    """Print the seconds at each size. Linear growth makes the last column 10."""
    seconds: dict[str, list[float]] = {}
    for size in SIZES:
        for name, work in jobs(size).items():
            seconds.setdefault(name, []).append(best_time(work, 1 if size == SIZES[-1] else 3)[0])
    print_table(
        "Reading and writing tables",
        ["seconds to", *(f"{size:,} tasks" for size in SIZES), "last step"],
        [
            [name, *(f"{one:.2f}" for one in times), f"{times[-1] / times[-2]:.1f}x"]
            for name, times in seconds.items()
        ],
    )


if __name__ == "__main__":
    main()
