"""Failures of the book, as opposed to bad input to a method."""

from __future__ import annotations


class BookError(Exception):
    """Building or checking the book failed. The message is for the reader."""


class CheckError(AssertionError):
    """A published value no longer has its recorded verdict."""
