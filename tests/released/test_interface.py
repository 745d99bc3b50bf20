"""The guard fails on a break, and passes an addition."""

import argparse
from dataclasses import dataclass

import pytest

from tests.released import interface

RELEASED = interface.arguments(lambda lf, growth, *, m, window=5: None)


@pytest.mark.parametrize(
    ("now", "fault"),
    [
        (lambda lf, curve, *, m, window=5: None, "growth was"),
        (lambda growth, lf, *, m, window=5: None, "lf has moved"),
        (lambda lf, *, growth, m, window=5: None, "growth was"),
        (lambda lf, growth, *, m, window=7: None, "window was"),
        (lambda lf, growth, *, m, window=55: None, "window was"),
        (lambda lf, growth, *, m, window: None, "window was"),
        (lambda lf, growth, *, m, f, window=5: None, "f is new"),
    ],
)
def test_a_changed_argument_is_found(now, fault):
    assert interface.broken_arguments(RELEASED, now)[0].startswith(fault)


@pytest.mark.parametrize(
    "now",
    [
        lambda lf, growth, unit="cm", *, window=5, m=None, **more: None,
        lambda lf, growth, m, window=5: None,
    ],
)
def test_a_wider_call_is_no_break(now):
    assert interface.broken_arguments(RELEASED, now) == []


def test_a_changed_attribute_is_found():
    @dataclass
    class Released:
        z: float
        m: float
        used = property()

        def to_frame(self, level=0.95): ...

    class Now:
        def __init__(self):
            self.z, self.new = 1, 2

        def used(self): ...
        def to_frame(self): ...

    faults = interface.broken_attributes(interface.attributes(Released), Now)
    assert [fault.split()[0] for fault in faults] == ["m", "to_frame:", "used"]


def flags(**arguments):
    parser = argparse.ArgumentParser()
    verify = parser.add_subparsers().add_parser("verify")
    for name, options in arguments.items():
        verify.add_argument(f"--{name}", **options)
    return interface.flags(parser)["verify"]


@pytest.mark.parametrize(
    ("now", "faults"),
    [
        ({"paper": {"choices": "abc"}, "json": {}}, []),
        ({}, ["--paper is gone"]),
        ({"paper": {"choices": "a"}}, ["--paper has lost a choice"]),
        ({"paper": {"default": "a"}}, ["--paper was"]),
        ({"paper": {}, "json": {"required": True}}, ["--json is new and required"]),
    ],
)
def test_a_changed_flag_is_found(now, faults):
    found = interface.broken_flags(flags(paper={"choices": "ab"}), flags(**now))
    assert [fault.partition(" {")[0] for fault in found] == faults
