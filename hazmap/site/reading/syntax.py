"""YAML or JSON text to plain data, with the line of every key."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import yaml

from hazmap.inputs.errors import InputError, Place, refuse
from hazmap.text.catalogue import say

MOST_VALUES = 2_000_000
MOST_DEPTH = 40
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_QUOTED_PATH = re.compile(r"""(\b(?:path|archive)["']?[ \t]*:[ \t]*")([^"\n]*[^"\n\\])(?=")""")
_MEANT_ESCAPE = re.compile(r"\\(\\|/|u[0-9a-fA-F]{4}|x[0-9A-F]{2}|U[0-9A-F]{8})")
_INDENT = re.compile(r"^[ \t]+(?=[^\s#])", re.MULTILINE)
_NO_BREAK = re.compile(r"^[ \u00a0-]*(\w+:\u00a0+)?", re.MULTILINE)
_WHOLE = re.compile(r"[-+]?\d+")
_FRACTION = re.compile(r"\d+([eE][-+]?\d+)?")

_POINTS, _LINES_OF_POINTS = ("location", "pixel", "local", "world"), ("route", "line", "outline")


class Lines(dict[Place, int]):
    def __init__(self) -> None:
        self.doubtful_lists: list[Place] = []


def parse_yaml(text: str) -> tuple[Any, Lines]:
    """Keep every scalar as text for the schema to read, so that `1e-5` is a number and an id of `010` or `no` is not.

    >>> parse_yaml("a: [1e-5, no]\\nb:")
    ({'a': ['1e-5', 'no'], 'b': None}, {('a',): 1, ('a', 0): 1, ('a', 1): 1, ('b',): 2})
    """
    builder = _Builder(iter(yaml.parse(_without_tabs(_with_literal_paths(_with_plain_spaces(text))), _LOADER)))
    try:
        return builder.document(), builder.lines
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise InputError(
            say("error.yaml_syntax", problem=error.problem), line=mark.line + 1 if mark else None
        ) from None
    except (yaml.YAMLError, UnicodeError):
        raise refuse("not_text") from None


def parse_json(text: str) -> tuple[Any, Mapping[Place, int]]:
    try:
        data = json.loads(_with_literal_paths(text), object_pairs_hook=_without_repeats)
        # An unpaired surrogate is legal JSON, but could never be written to an output.
        json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise InputError(say("error.json_syntax", problem=error.msg), line=error.lineno) from None
    except RecursionError:
        raise refuse("too_nested", depth=MOST_DEPTH, values=MOST_VALUES) from None
    except InputError:
        raise
    except ValueError:
        raise refuse("not_text") from None
    return data, _JsonLines(text)


def _with_literal_paths(text: str) -> str:
    """Keep the backslashes of a Windows path in double quotes, where one before `n` or `t` would be an escape."""

    def literal(match: re.Match[str]) -> str:
        is_raw = "\\" in _MEANT_ESCAPE.sub("", match[2])
        return match[1] + match[2].replace("\\", "\\\\") if is_raw else match[0]

    return _QUOTED_PATH.sub(literal, text) if "\\" in text else text


def _with_plain_spaces(text: str) -> str:
    """Text copied from a web page has no-break spaces in its indents and after its keys."""
    return _NO_BREAK.sub(lambda match: match[0].replace("\u00a0", " "), text) if "\u00a0" in text else text


def _without_tabs(text: str) -> str:
    """Accept tabs if every indent begins with one. Beside indents of spaces, their width would be a guess."""
    if "\t" not in text or any(indent[0] == " " for indent in _INDENT.findall(text)):
        return text
    return _INDENT.sub(lambda indent: indent[0].replace("\t", "  "), text)


def _is_split_number(first: Any, second: Any) -> bool:
    """Tell whether two values in brackets are whole numbers with nothing but a comma between them."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (first, second)):
        return False
    touch = (first.end_mark.line, first.end_mark.column + 1) == (second.start_mark.line, second.start_mark.column)
    return touch and bool(_WHOLE.fullmatch(first.value) and _FRACTION.fullmatch(second.value))


class _JsonLines(Mapping[Place, int]):
    """Found only when an error needs one, since that means reading the text again, as YAML."""

    def __init__(self, text: str) -> None:
        self._text = text

    @cached_property
    def _lines(self) -> Lines:
        try:
            return parse_yaml(self._text.replace("\t", " "))[1]
        except InputError:
            return Lines()

    def __getitem__(self, place: Place) -> int:
        return self._lines[place]

    def __iter__(self) -> Iterator[Place]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise refuse("repeated_key", key=key)
        mapping[key] = value
    return mapping


class _Builder:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.lines = Lines()
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0

    def document(self) -> Any:
        documents = [self.value(next(self.events), ()) for e in self.events if isinstance(e, yaml.DocumentStartEvent)]
        filled = [document for document in documents if document is not None]
        if len(filled) > 1:
            raise refuse("several_documents")
        return filled[0] if filled else None

    def value(self, event: Any, place: Place) -> Any:
        before = self.size
        self.size += 1
        if self.size > MOST_VALUES or len(place) > MOST_DEPTH:
            raise refuse("too_nested", depth=MOST_DEPTH, values=MOST_VALUES)
        value: Any
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(say("error.unknown_anchor", name=event.anchor), place, line=_line(event))
            value, size = self.anchors[event.anchor]
            self.size += size
            return value
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        else:
            value = self.sequence(place) if isinstance(event, yaml.SequenceStartEvent) else self.mapping(place)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before
        return value

    def sequence(self, place: Place) -> list[Any]:
        items: list[Any] = []
        previous, split, spaced = None, [], False
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            if _is_split_number(previous, event):
                split.append(len(items))
            elif isinstance(previous, yaml.ScalarEvent) and previous.end_mark:
                spaced |= event.start_mark.column > previous.end_mark.column + 1
            previous = event
            self.lines[(*place, len(items))] = _line(event)
            items.append(self.value(event, (*place, len(items))))
        is_point = bool(place) and (place[-1] in _POINTS or (len(place) > 1 and place[-2] in _LINES_OF_POINTS))
        if is_point and split == [1, 3] and len(items) == 4:
            return [f"{items[0]}.{items[1]}", f"{items[2]}.{items[3]}"]
        if split and spaced:
            self.lines.doubtful_lists.append(place)
        return items

    def mapping(self, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        key, previous = "", None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(say("error.key_not_text"), place, line=_line(event))
            if _is_split_number(previous, event):
                if self.value(previous := next(self.events), place) is not None:
                    raise refuse("split_by_comma", *place, key, key=event.value)
                own[key] += f",{event.value}"
                continue
            key = event.value
            if key in own:
                raise InputError(say("error.repeated_key", key=key), (*place, key), line=_line(event))
            self.lines[(*place, key)] = _line(event)
            own[key] = self.value(previous := next(self.events), (*place, key))
        merged = own.pop("<<", [])
        for base in merged if isinstance(merged, list) else [merged]:
            if not isinstance(base, dict):
                raise refuse("not_a_mapping", *place, "<<")
            own = base | own
        return own


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
