"""The kind, material, site and facility of each variable. They guide the search, and never change what is allowed."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from dss.algebra.labels import NONE, Kind, Labels
from dss.arrays import Index
from dss.database.snapshot import Row
from dss.inputs.groups import Groups
from dss.inputs.values import Inputs, Rows, places

_KINDS = {
    "buy": Kind.PURCHASE,
    **dict.fromkeys(("run", "convert"), Kind.RUN),
    "mix": Kind.INGREDIENT,
    "shortfall": Kind.SHORTFALL,
    "ship": Kind.SHIPMENT,
    "stock": Kind.STOCK,
    **dict.fromkeys(("sell", "deliver"), Kind.SALE),
    **dict.fromkeys(("setup", "ordered", "shipment"), Kind.SETUP),
    "ordered_from": Kind.JOINT_ORDER,
    **dict.fromkeys(("trip", "away", "on_board"), Kind.TRIP),
    **dict.fromkeys(("site_open", "facility_open", "working", "keeps", "keeps_nothing", "supplies"), Kind.DESIGN),
    "visits": Kind.VISIT,
    "set_for": Kind.SET_FOR,
    "change": Kind.CHANGEOVER,
    "entered": Kind.ENTERED,
    "turn": Kind.POSITION,
    **dict.fromkeys(("purchase_lots", "activity_lots"), Kind.LOTS),
    "loads": Kind.LOADS,
    "cancel": Kind.CANCELLATION,
}
# The first parts of the keys that are no input table's. Goods under way belong to their destination.
_ARC = ("origin", "site", "mode", "material")
_KEYS = {
    **dict.fromkeys(("scrap", "stock_aged"), ("site", "material")),
    "ship_aged": _ARC,
    **dict.fromkeys(("load", "on_board"), ("vehicle", *_ARC)),
    "supplies": ("origin", "site"),
    **dict.fromkeys(("at_break", "at_break_price"), ("from_qty", "site", "material")),
}
_OF_GROUPS = ("set_for", "entered", "turn", "visits")
_TABLES = {"material": "materials", "site": "sites", "facility": "facilities"}


class Labeller:
    """Labels variables by their name and keys."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs

    def __call__(self, name: str, keys: list[Row]) -> Labels:
        kind = _KINDS.get(name.rstrip("_0123456789"), Kind.OTHER)
        if name in _OF_GROUPS:
            return Labels(kind, self._group_materials, NONE, self._groups.facility)
        if name in _KEYS:
            names = dict(zip(_KEYS[name], map(list, zip(*keys))))
            return self._named(kind, names)
        for rows in self._inputs.tables.values():
            if rows.keys is keys:
                return self._of_table(kind, rows)
        return Labels(kind)

    def _of_table(self, kind: Kind, rows: Rows) -> Labels:
        labels = self._named(kind, rows.names)
        if rows.table.name == "arcs":
            return labels._replace(site=rows.rows_in(self._inputs["sites"], "destination"))
        if rows.table.name == "conversions":
            return labels._replace(material=rows.rows_in(self._inputs["materials"], "to_material"))
        if rows.table.name == "changeovers":
            return labels._replace(material=self._group_materials[self._groups.after])
        if "activity" in rows.table.key:
            labels = labels._replace(material=self._products[rows.rows_in(self._inputs["activities"])])
            if kind == Kind.SETUP:
                is_batch = self._inputs["facilities"]["is_batch"][labels.facility, 0] > 0
                return labels._replace(kind=np.where(is_batch, Kind.BATCH, Kind.SETUP))
        return labels

    def _named(self, kind: Kind, names: dict[str, list[str]]) -> Labels:
        found = {
            column: places(((name,) for name in names[column]), self._inputs[table].position)
            for column, table in _TABLES.items()
            if column in names
        }
        return Labels(kind, **found)

    @cached_property
    def _products(self) -> Index:
        """Each activity's largest output or, if it has none, its largest input."""
        activities = self._inputs["activities"]
        materials = self._inputs["materials"]
        product = np.full(len(activities), NONE)
        for rows in (self._inputs["activity_inputs"], self._inputs["activity_outputs"]):
            rising = np.argsort(rows["per_unit"].max(axis=1), kind="stable")
            product[rows.rows_in(activities)[rising]] = rows.rows_in(materials)[rising]
        return product

    @cached_property
    def _groups(self) -> Groups:
        return Groups(self._inputs)

    @cached_property
    def _group_materials(self) -> Index:
        """The product of each group whose activities all make the same one."""
        group = self._groups.of_activity
        material = np.full(len(self._groups) + 1, NONE)
        material[group] = self._products
        material[group[material[group] != self._products]] = NONE
        return material[:-1]
