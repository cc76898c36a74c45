"""Property, the response, and idle time."""

from collections.abc import Iterator, Sequence

from hazmap.consequences.damage import DamagedBuildings
from hazmap.losses.terms import Term, expenses, known_sum, product, stated
from hazmap.site.losses import AccidentLosses
from hazmap.site.prices import Prices


def direct(own: AccidentLosses, prices: Prices, buildings: list[DamagedBuildings] | None) -> Iterator[Term]:
    assets = (
        Term("direct", "destroyed", a.value_rub - a.salvage_rub, a.name, (a.value_rub, a.salvage_rub), "{} − {}")
        for a in own.destroyed or ()
    )
    yield from stated("direct", "destroyed", own.destroyed, assets)
    yield from expenses("direct", "repairs", own.repairs)
    goods = (
        product("direct", "goods", item.mass_t, 1 - item.recovered_pct / 100, item.price_rub_t, name=item.name)
        for item in own.goods or ()
    )
    yield from stated("direct", "goods", own.goods, goods)
    if own.others_property is not None or buildings is None:
        yield from expenses("direct", "others_property", own.others_property)
    else:
        damaged = (_buildings(row, prices) for row in buildings if row.buildings and row.grade != "none")
        yield from stated("direct", "buildings", buildings, damaged)
    if crash := own.road_accident:
        yield from expenses("direct", "vehicles", crash.vehicles)
        yield from expenses("direct", "cargo", crash.cargo)
        yield from expenses("direct", "structures", crash.structures)


def _buildings(row: DamagedBuildings, prices: Prices) -> Term:
    if not (each := prices.per_building) or row.grade not in each.loss_pct:
        return Term("direct", "buildings", name=row.title)
    share = each.loss_pct[row.grade] / 100
    return product("direct", "buildings", row.buildings, share, each.value_rub, name=row.title)


def response(own: AccidentLosses, prices: Prices, direct_terms: Sequence[Term]) -> Iterator[Term]:
    if own.response is not None or prices.response_pct is None:
        yield from expenses("response", "response", own.response)
        return
    values = [term.roubles for term in direct_terms]
    if (known := known_sum(values)) is not None:
        yield product("response", "response_share", prices.response_pct / 100, known)
    if None in values:
        yield Term("response", "response_rest")


def indirect(own: AccidentLosses) -> Iterator[Term]:
    if idle := own.downtime:
        figures = (idle.wage_rub_day, idle.idle_people, idle.overheads_rub_day, idle.idle_days)
        roubles = (idle.wage_rub_day * idle.idle_people + idle.overheads_rub_day) * idle.idle_days
        yield Term("indirect", "downtime", roubles, "", figures, "({} × {} + {}) × {}")
    else:
        yield Term("indirect", "downtime")
    output = (
        product("indirect", "lost_output", item.daily_shortfall, item.recovery_days, item.margin_rub, name=item.name)
        for item in own.lost_output or ()
    )
    yield from stated("indirect", "lost_output", own.lost_output, output)
    yield from expenses("indirect", "penalties", own.penalties)
