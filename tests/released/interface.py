"""Describes what a program can rely on, and says where a description no longer holds.

A description is plain data, so that a release's own can be kept as JSON.
"""

import argparse
import dataclasses
import dis
import inspect
import typing

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def arguments(function):
    """Return "name: kind" for each argument, with " = default" if it has one."""
    return [
        f"{x.name}: {x.kind.name}" + f" = {x.default!r}" * (x.default is not x.empty)
        for x in inspect.signature(function).parameters.values()
    ]


def broken_arguments(released, function):
    """Say why a call that fitted the `released` arguments could now fail or differ."""
    now = dict(text.split(": ", 1) for text in arguments(function))
    order, faults = list(now), []
    for position, text in enumerate(released):
        name, was = text.split(": ", 1)
        found = now.pop(name, "gone")
        # An argument may gain a default, or a place, but never lose one.
        wider = was.replace("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD")
        if {found, found.partition(" = ")[0]}.isdisjoint((was, wider)):
            faults.append(f"{name} was {was}, and is {found}")
        elif was.startswith(BY_POSITION) and order.index(name) != position:
            faults.append(f"{name} has moved")
    return faults + [
        f"{name} is new and has no default"
        for name, found in now.items()
        if " = " not in found and not found.startswith("VAR_")
    ]


def attributes(kind):
    """Return each public attribute of a class: a method's arguments, or else None."""
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    found = {field.name: None for field in fields}
    if inspect.isfunction(kind.__init__):  # A plain class sets its attributes there.
        steps = dis.get_instructions(kind.__init__)
        found |= {x.argval: None for x in steps if x.opname == "STORE_ATTR"}
    for name in dir(kind):
        member = getattr(kind, name)
        if not name.startswith("_") and not hasattr(Exception, name):
            found[name] = arguments(member) if inspect.isroutine(member) else None
    return {name: found[name] for name in sorted(found) if not name.startswith("_")}


def broken_attributes(released, kind):
    now, faults = attributes(kind), []
    for name, was in released.items():
        if name not in now:
            faults.append(f"{name} is gone")
        elif (was is None) != (now[name] is None):
            faults.append(f"{name} has changed between a method and a value")
        elif was is not None:
            faults += [
                f"{name}: {x}" for x in broken_arguments(was, getattr(kind, name))
            ]
    return faults


def returned_class(function):
    """Return the class of this library that a function says it returns, if any."""
    kind = typing.get_type_hints(function).get("return")
    is_ours = inspect.isclass(kind) and kind.__module__.startswith("fishlib")
    return kind if is_ours else None


def flags(parser):
    """Return what each flag of each command takes. "#1" is the first bare argument."""
    (commands,) = (x for x in parser._actions if x.nargs == argparse.PARSER)
    found = {}
    for name, command in commands.choices.items():
        bare = [x for x in command._actions if not x.option_strings]
        found[name] = {
            flag: {
                "values": x.nargs,
                "required": x.required,
                "default": str(x.default).replace("\\", "/"),
                "choices": x.choices and list(x.choices),
            }
            for x in command._actions
            for flag in x.option_strings or [f"#{bare.index(x) + 1}"]
        }
    return found


def broken_flags(released, now):
    faults = [
        f"{x} is new and required" for x in now.keys() - released if now[x]["required"]
    ]
    for flag, was in released.items():
        if flag not in now:
            faults.append(f"{flag} is gone")
            continue
        found = now[flag]
        if found["choices"] and set(was["choices"] or [None]) - set(found["choices"]):
            faults.append(f"{flag} has lost a choice")
        if {**found, "choices": None} != {**was, "choices": None}:
            faults.append(f"{flag} was {was}, and is {found}")
    return faults


def numbers(results):
    """Return a study's results by name: the value of a number, or else None.

    A number inside a result has a name such as "growth.linf".
    """
    found = {}
    for name, result in results.items():
        found[name] = float(result) if isinstance(result, float) else None
        fields = vars(result) if dataclasses.is_dataclass(result) else {}
        found |= {
            f"{name}.{field}": float(x)
            for field, x in fields.items()
            if isinstance(x, float) and not field.startswith("_")
        }
    return found
