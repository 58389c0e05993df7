"""The public names, signatures, commands and flags. Run at a release, it prints a file for `tests/stored`."""

import importlib
import inspect
import json

import typer.main

from kempe.cli.app import app
from kempe.search.settings import Options

MODULES = (
    "kempe",
    *(f"kempe.{name}" for name in ("derivatives", "distances", "guided", "landscape", "methods", "plot")),
)


def parameters(function):
    """Return each parameter's kind, its place if it may be passed by place, and its default."""
    return {
        name: [
            parameter.kind.name,
            place if parameter.kind < parameter.VAR_POSITIONAL else None,
            None if parameter.default is parameter.empty else repr(parameter.default).partition(" at 0x")[0],
        ]
        for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items())
    }


def members(name, thing):
    if not inspect.isclass(thing):
        yield name, parameters(thing)
        return
    is_built = not issubclass(thing, Exception) and not getattr(thing, "_is_protocol", False)
    yield name, parameters(thing) if is_built else {}
    for base in thing.__mro__[1:] if issubclass(thing, Exception) else ():
        yield f"{name} is a {base.__name__}", {}
    for attribute in dir(thing):
        if not attribute.startswith("_") and not hasattr(Exception, attribute):
            value = getattr(thing, attribute)
            is_function = inspect.isfunction(value) or inspect.ismethod(value)
            yield f"{name}.{attribute}", parameters(value) if is_function else {}


def flags(command):
    arguments = [each.name for each in command.params if each.param_type_name == "argument"]
    return {
        spelling: [
            arguments.index(each.name) if each.name in arguments else "switch" if each.is_flag else "value",
            bool(getattr(each, "multiple", False)),
            None if each.required else "optional",
        ]
        for each in command.params
        for spelling in (*each.opts, *each.secondary_opts)
    }


def surface():
    found = {"options": {name: ["optional"] for name in Options.__annotations__}}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            found.update(members(f"{module.__name__}.{name}", getattr(module, name)))
    main = typer.main.get_command(app)
    for name, command in {"": main, **main.commands}.items():
        found[f"kempe {name}"] = flags(command)
    return found


if __name__ == "__main__":
    entries = ",\n".join(f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in surface().items())
    print(f"{{\n{entries}\n}}")
