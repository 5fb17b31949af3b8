"""How a view is declared."""

from dataclasses import dataclass


@dataclass(frozen=True)
class View:
    """A view of the database, with its line in the manual."""

    name: str
    description: str
    query: str
