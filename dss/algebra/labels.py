"""What the model tells the search about each variable, so that the search need not guess it from the matrix."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from dss.arrays import Index

NONE = -1  # in place of a material, site or facility


class Kind(IntEnum):
    """What a variable stands for."""

    OTHER = 0
    # Quantities.
    PURCHASE = 1
    RUN = 2
    SHIPMENT = 3
    SALE = 4
    STOCK = 5
    INGREDIENT = 6  # of a blend, whose share is not known beforehand
    SHORTFALL = 7
    # Indicators of one quantity.
    SETUP = 8  # also the order of a purchase, and the dispatch of a shipment
    BATCH = 9  # a setup that takes a whole vessel
    # Indicators that several quantities share.
    JOINT_ORDER = 10
    TRIP = 11
    DESIGN = 12  # a site or facility is open, or a lane is chosen
    # The sequence of a facility with changeovers.
    VISIT = 13
    SET_FOR = 14
    CHANGEOVER = 15
    ENTERED = 16
    POSITION = 17
    # Other integer variables.
    LOTS = 18
    LOADS = 19
    CANCELLATION = 20


SEQUENCE = (Kind.SET_FOR, Kind.CHANGEOVER, Kind.ENTERED, Kind.POSITION)


class Labels(NamedTuple):
    """The labels of some rows of a table. A single number stands for all of them."""

    kind: Index | int = Kind.OTHER
    material: Index | int = NONE
    site: Index | int = NONE
    facility: Index | int = NONE
