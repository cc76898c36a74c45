"""`hazmap town`, and what it prints."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hazmap.cli.terminal import Terminal, progress_bar
from hazmap.inputs.errors import refuse
from hazmap.inputs.files import Folder, InputFile
from hazmap.layers.keys import Keys
from hazmap.text.notices import merge_notices
from hazmap.text.phrases import Phrases
from hazmap.town.format import LAYERS
from hazmap.town.making import (
    Progress,
    correct_residents,
    make_town,
    replace_layer,
    set_total,
    survey_extract,
    word_assumptions,
)
from hazmap.town.making.tags import head_count
from hazmap.town.reading import is_town_file, open_town

_KEYS = ("layer", "crs", "encoding", "east_field", "north_field")


@dataclass(frozen=True)
class TownOptions:
    out: Path | None
    name: str | None
    box: str | None
    people: str | None
    list: bool
    house: str | None
    residents: str | None
    replace: str | None
    field: Sequence[str] | None

    def allow_only(self, task: str, say: Phrases, *names: str) -> None:
        """An option that the task would not read is refused, so that nobody takes it for applied."""
        if idle := [f"--{name}" for name, value in vars(self).items() if value and name not in names]:
            raise refuse("town_making.idle_options", options=idle, task=say(f"town_task.{task}"))


def town_command(path: str, options: TownOptions, say: Phrases) -> None:
    file, terminal = Folder(Path.cwd()).open(path), Terminal(say)
    if is_town_file(file):
        _correct(file, options, terminal)
    elif options.list:
        options.allow_only("listing", say, "list")
        _list(file, terminal)
    else:
        options.allow_only("making", say, "out", "name", "box", "people")
        out = options.out or Path("town.gpkg")
        people, box = _count(options.people) if options.people else None, _box(options.box) if options.box else None
        with _progress(say) as progress:
            make_town(file, out, name=options.name, box=box, people=people, lang=say.lang, progress=progress)
        file = InputFile(out.resolve(), str(out))
    if not options.list:
        _describe(file, terminal)


@contextmanager
def _progress(say: Phrases) -> Iterator[Progress | None]:
    with progress_bar() as report:
        yield (lambda stage, share: report(stage.text(say.lang), share)) if report else None


def _list(extract: InputFile, terminal: Terminal) -> None:
    say = terminal.say
    with _progress(say) as progress:
        survey = survey_extract(extract, progress)
    box = ",".join(f"{side:.4f}" for side in survey.bounds)
    terminal.line(say("town_making.survey", box=box, count=len(survey.settlements)))
    for settlement in survey.settlements:
        terminal.line(settlement.label().text(say.lang))


def _correct(town: InputFile, options: TownOptions, terminal: Terminal) -> None:
    """One correction at a time, so that a refusal never leaves half of a command done."""
    say = terminal.say
    if options.replace:
        options.allow_only("correcting", say, "replace", "field")
        layer, path = _pair(options.replace, "--replace")
        fields = dict(_pair(each, "--field") for each in options.field or ())
        keys = Keys(**{key: fields.pop(key) for key in _KEYS if key in fields})
        notices = replace_layer(town, layer, Folder(Path.cwd()).open(path), fields, keys)[1]
        for _, text in merge_notices(notices, say.lang):
            terminal.warning(text)
    elif options.house or options.residents:
        options.allow_only("correcting", say, "house", "residents")
        if not (options.house and options.residents):
            raise refuse("town_making.house_and_residents")
        before = sum(open_town(town).about.assumptions.residents.values())
        after = sum(correct_residents(town, options.house, _count(options.residents)).assumptions.residents.values())
        terminal.line(say("town_making.corrected", before=say.people(before), after=say.people(after)))
    else:
        options.allow_only("correcting", say, "people")
        if options.people:
            set_total(town, _count(options.people))


def _describe(file: InputFile, terminal: Terminal) -> None:
    say, town = terminal.say, open_town(file)
    names = ", ".join(filter(None, [town.about.name, town.about.region, town.about.federal_district]))
    terminal.line(say("town_making.town", name=names, path=file.name))
    counts = (f"{say(f'town_layer.{name}')} {say.number(town.counts[name])}" for name in LAYERS if town.counts[name])
    terminal.line(say("town_making.layers", counts="; ".join(counts)))
    for statement in word_assumptions(town.about, say.lang):
        (terminal.warning if statement.is_warning else terminal.line)(statement.text)
    if not town.knows_residents:
        terminal.line(say("town_making.give_total", path=f'"{file.name}"' if " " in file.name else file.name))


def _count(typed: str) -> float:
    if (count := head_count(typed)) is None:
        raise refuse("town_making.no_count", value=typed)
    return count


def _box(typed: str) -> tuple[float, float, float, float]:
    # With decimal commas, the sides are parted by semicolons or spaces.
    sides = typed.split(",") if typed.count(",") == 3 else re.split(r"[;\s]+", typed.strip().replace(",", "."))
    try:
        west, south, east, north = map(float, sides)
    except ValueError:
        raise refuse("town_making.bad_box", box=typed) from None
    return west, south, east, north


def _pair(typed: str, option: str) -> tuple[str, str]:
    key, _, value = (part.strip() for part in typed.partition("="))
    if not (key and value):
        raise refuse("town_making.no_pair", option=option, value=typed)
    return key, value
