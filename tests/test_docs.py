"""The examples in the README and the docs run, and show what they say they show."""

import doctest
import json
import re
import shlex
import shutil
from itertools import pairwise
from pathlib import Path

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from tests.support.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
_COMMAND = re.compile(r"fuzzy-schedule (solve|evaluate|convert) .*examples/")
_SERVER = re.compile(r"(?:http://)?127\.0\.0\.1:8000(\S*)")


def commands(script):
    """The words of each command, which may run over several lines."""
    text = ""
    for line in script.replace("\\\n", "").splitlines(keepends=True):
        text += line
        try:
            words = shlex.split(text, comments=True)
        except ValueError:
            continue
        yield text, words[: words.index("|")] if "|" in words else words
        text = ""


def curl(client, words):
    values = dict(pairwise(words))
    body = next(
        (values[flag] for flag in ("-d", "--data-binary", "--json") if flag in values), None
    )
    if body and body.startswith("@"):
        body = Path(body[1:]).read_bytes()
    path = next(found[1] for word in words if (found := _SERVER.fullmatch(word)))
    reply = client.request(values.get("-X", "POST" if body else "GET"), path, content=body)
    assert reply.is_success, reply.text
    return reply.text


def run_shell(client, script):
    """Run the lines that need only the examples, and return the last one's output."""
    output = None
    for text, words in commands(script):
        if _COMMAND.match(text):
            result = CliRunner().invoke(cli, words[1 : words.index(">") if ">" in words else None])
            assert result.exit_code == 0, result.output
            output = result.stdout
        elif text.startswith("curl") and _SERVER.search(text) and "$" not in text:
            output = curl(client, words)
    return output


def run_python(source, namespace, page):
    if ">>>" not in source:
        exec(compile(source, page.name, "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(source, namespace, page.name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    assert runner.run(test, clear_globs=False).failed == 0
    namespace.update(test.globs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, client, tmp_path, monkeypatch):
    """A `jsonc` or `console` block is the whole output of the command before it."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace, output = {"__name__": "example"}, None
    for language, source in _BLOCK.findall(page.read_text()):
        if language == "python":
            run_python(source, namespace, page)
        elif language == "sh":
            output = run_shell(client, source)
        elif language == "jsonc":
            assert json.loads(source) == json.loads(output)
        elif language == "console" and output is not None:
            assert source.split() == output.split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = _BLOCK.sub("", page.read_text())
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
