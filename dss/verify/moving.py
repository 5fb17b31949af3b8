"""Arcs, and the trips of the vehicles that serve them."""

from __future__ import annotations

from collections import defaultdict

from dss.errors import shown
from dss.verify.audit import Audit, Entry, differs, exceeds
from dss.verify.data import Row

Trip = list[tuple[Row, float, Entry]]  # each arc on board, and its quantity


def check(audit: Audit) -> None:
    trips = _trips(audit)
    for vehicle in audit.data["vehicles"]:
        free_from = 1
        for t in audit.data.periods:
            audit.pay("vehicles", t, vehicle.fixed_cost[t])
            if trip := trips.get((vehicle, t)):
                if t < free_from:
                    audit.broken(
                        vehicle, None, t, f"the vehicle starts a trip, but it is away until period {free_from - 1}"
                    )
                free_from = max(free_from, t + _trip(audit, vehicle, t, trip))
    for arc in audit.data["arcs"]:
        _arc(audit, arc)
    for site in audit.data["sites"]:
        arriving = audit.data.where("arcs", destination=site.site)
        origins = {arc.origin for arc in arriving if audit.noted("arcs", arc)}
        audit.at_most(site, "max_origins", None, len(origins))


def _span(arc: Row, t: int) -> int:
    return max(1, arc.lead_time[t] + arc.return_time)


def _trips(audit: Audit) -> dict[tuple[Row, int], Trip]:
    data = audit.data
    trips = defaultdict(list)
    for key in audit.unclaimed("result_trips"):
        name, t, *arc_key = key
        vehicle = data.find("vehicles", name)
        arc = data.find("arcs", *arc_key)
        if vehicle and arc and isinstance(t, int) and t in data.periods:
            entry = audit.entry("result_trips", *key)
            trips[vehicle, t].append((arc, entry.quantity(data.is_whole(arc, t)), entry))
    return trips


def _trip(audit: Audit, vehicle: Row, t: int, trip: Trip) -> int:
    """Returns the number of periods for which it keeps the vehicle busy."""
    spans = [_span(arc, t) for arc, _, _ in trip]
    for arc, quantity, entry in trip:
        entry.expect(busy_periods=max(spans))
        audit.note("carried", arc, t, quantity)
        if arc.fleet != vehicle.fleet:
            audit.broken(arc, "fleet", t, f"the goods travel on {shown(vehicle.vehicle)}, which is not of this fleet")
    groups = {arc.load_group for arc, _, _ in trip}
    if len(trip) > 1 and (len(groups) > 1 or None in groups):
        audit.broken(vehicle, None, t, "one trip carries shipments that have no load_group in common")
    load = sum(quantity * arc.space for arc, quantity, _ in trip)
    audit.at_most(vehicle, "capacity", t, load)
    if vehicle.min_load and exceeds(vehicle.min_load * vehicle.capacity[t], load):
        cause = f"the trip fills {shown(load)} of {shown(vehicle.capacity[t])}, but must be {vehicle.min_load:.0%} full"
        audit.broken(vehicle, "min_load", t, cause)
    audit.pay("vehicles", t, max(spans) * vehicle.busy_cost[t] + sum(spans) * vehicle.handling_cost[t])
    return max(spans)


def _arc(audit: Audit, row: Row) -> None:
    data = audit.data
    for t, entry in audit.entries(row):
        quantity = entry.quantity(data.is_whole(row, t))
        arrival = t + row.lead_time[t]
        too_late = arrival > data.last
        barred = too_late or (row.fleet is not None and not data.in_one_shift(t, _span(row, t)))
        audit.limits(row, t, entry, quantity, waived=barred)
        entry.expect(cost=row.cost[t], amount=quantity * row.cost[t], arrival_period=None if barred else arrival)
        audit.note("arcs", row, t, quantity)
        audit.take(row, row.origin, t, quantity)
        audit.move(row.destination, row.material, arrival, quantity, "shipped_in_qty")
        audit.pay("transport", t, quantity * row.cost[t])
        carried = audit.noted("carried", row).get(t, 0.0)
        if row.fleet is not None and differs(carried, quantity):
            shipped = audit.goods(quantity, row.material)
            loaded = audit.goods(carried, row.material)
            audit.broken(row, "fleet", t, f"the plan ships {shipped}, but the fleet's vehicles carry {loaded}")
        if entry.decision("shipment", quantity):
            if barred:
                end = "arrive after the last period" if too_late else "keep its vehicle into another shift"
                audit.broken(row, "lead_time", t, f"the plan sends a shipment that would {end}")
            audit.at_least(row, "min_shipment", t, quantity)
            audit.note("shipments", row, t, 1)
            audit.pay("shipments", t, row.fixed_cost[t])
