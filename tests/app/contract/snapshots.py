"""What this release promises. Refresh both files with `python -m tests.app.contract.snapshots`."""

import inspect
import json
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel
from typer.main import get_command

from app.cli.main import cli
from app.main import create_app
from app.settings import Settings, variable

OPENAPI = Path(__file__).with_name("openapi.json")
NAMES = Path(__file__).with_name("public-names.txt")

_PACKAGES = ("scheduling", "scheduling.charts", "scheduling.fcsp", "scheduling.formats")
_REQUIRES = " requires "


def openapi():
    return create_app(Settings(api_keys=())).openapi()


def public_names():
    """Exported names with their fields and parameters; commands and their flags; settings."""
    lines = {variable(field) for field in Settings.model_fields}
    for package in map(import_module, _PACKAGES):
        for name in package.__all__:
            lines.update(described(f"{package.__name__}.{name}", getattr(package, name)))
    for name, command in get_command(cli).commands.items():
        flags = (flag for one in command.params for flag in one.opts + one.secondary_opts)
        lines.add(f"fuzzy-schedule {name}")
        lines.update(f"fuzzy-schedule {name} {flag}" for flag in flags if flag.startswith("-"))
    return lines


def described(name, thing):
    yield name
    if inspect.isclass(thing):
        yield from _described_class(name, thing)
    elif inspect.isroutine(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            if parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
                yield f"{name} takes any {parameter.kind.description} arguments"
                continue
            yield f"{name} takes {parameter.name}"
            if parameter.kind is not parameter.KEYWORD_ONLY:
                yield f"{name} takes {parameter.name} in place {place}"
            if parameter.default is parameter.empty:
                yield f"{name}{_REQUIRES}{parameter.name}"


def _described_class(name, kind):
    for base in kind.__mro__[1:]:
        if issubclass(base, Exception):
            yield f"{name} is a {base.__name__}"
    fields = kind.model_fields if issubclass(kind, BaseModel) else {}
    yield from (f"{name}.{field}" for field in [*fields, *getattr(kind, "__match_args__", ())])
    # A result may gain fields, since only the library makes one.
    if fields and kind.model_config.get("extra") == "forbid":
        yield from (f"{name}{_REQUIRES}{field}" for field in fields if fields[field].is_required())
    for base in kind.__mro__:
        if base.__module__.startswith("scheduling"):
            for member in vars(base):
                if not member.startswith(("_", "model_")):
                    yield from described(f"{name}.{member}", getattr(kind, member, None))


def broken_names(old, new):
    """Names that are gone, and new demands of old names."""
    gone = [f"no longer: {line}" for line in old - new if _REQUIRES not in line]
    demands = [line for line in new - old if line.partition(_REQUIRES)[0] in old]
    return sorted(gone + [f"now: {line}" for line in demands])


if __name__ == "__main__":
    OPENAPI.write_text(json.dumps(openapi(), indent=1, sort_keys=True) + "\n")
    NAMES.write_text("\n".join(sorted(public_names())) + "\n")
