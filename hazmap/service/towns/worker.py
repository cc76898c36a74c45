"""The child process that surveys an extract, or makes a town of it."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from hazmap.service.jobs.child import Order, Report, serve_order

if TYPE_CHECKING:
    from hazmap.town.making import Settlement


def _work(order: Order, report: Report) -> None:
    # Libraries may print as they load, so they are imported after `serve_order` has redirected the standard streams.
    from hazmap.inputs.errors import InputError, refuse
    from hazmap.inputs.files import InputFile
    from hazmap.service.refusals import refusals
    from hazmap.text.catalogue import Message
    from hazmap.text.language import Language
    from hazmap.town.making import make_town, survey_extract

    def progress(stage: Message, share: float) -> None:
        report(stage={lang: stage.text(lang) for lang in get_args(Language)}, progress=share)

    extract = InputFile(Path(order["path"]), order["shown"])
    try:
        # The server empties this folder, so a process that is killed leaves no gigabytes behind.
        Path(order["scratch"]).mkdir()
        tempfile.tempdir = order["scratch"]
        if order["task"] == "survey":
            found = survey_extract(extract, progress)
            report(survey={"bounds": found.bounds, "settlements": list(map(_described, found.settlements))})
        else:
            wishes = {key: order[key] for key in ("name", "people", "lang")}
            box = tuple(order["box"]) if order["box"] else None
            make_town(extract, Path(order["out"]), box=box, progress=progress, **wishes)
            report(made=True)
    except InputError as error:
        report(error=refusals(error))
    except MemoryError:
        report(error=refusals(refuse("town_page.no_memory", path=extract.name)))
    except OSError as error:
        report(error=refusals(refuse("cannot_write", path=order["out"], reason=error.strerror)))


def _described(settlement: "Settlement") -> dict[str, Any]:
    keys = ("id", "name", "other_names", "kind", "population", "lon", "lat", "is_whole", "within")
    bounds = settlement.outline.bounds if settlement.outline else None
    return {key: getattr(settlement, key) for key in keys} | {"bounds": bounds}


if __name__ == "__main__":
    serve_order(_work)
