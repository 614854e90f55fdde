"""The command's live progress and Ctrl-C."""

import signal

import scheduling
from app.cli.progress import solve_interactively
from benchmarks.crowded import crowded_project
from scheduling import Project
from tests.resources.cases import paper_job_shop
from tests.resources.checks import AMPLE, assert_sound


def test_a_terminal_sees_progress_on_standard_error_only(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    solve_interactively(Project.parse(paper_job_shop()), **AMPLE)
    captured = capsys.readouterr()
    assert (captured.out, "Consistency 0.333" in captured.err) == ("", True)


def test_a_pipe_sees_none(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    solve_interactively(Project.parse(paper_job_shop()), **AMPLE)
    assert capsys.readouterr() == ("", "")


def test_ctrl_c_gives_the_best_so_far_and_restores_the_handler(monkeypatch):
    solve, usual, pressed = scheduling.solve, signal.getsignal(signal.SIGINT), []

    def press_once(_):
        if not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    def interrupted(project, **options):
        return solve(project, **options | {"on_progress": press_once})

    project = crowded_project("local", 100, "due")
    monkeypatch.setattr(scheduling, "solve", interrupted)
    schedule = solve_interactively(Project.parse(project), **AMPLE)
    assert (schedule.status, signal.getsignal(signal.SIGINT)) == ("feasible", usual)
    assert_sound(project, schedule)
