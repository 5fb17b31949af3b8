"""Finding the header, and the titles in it that name the table's columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from dss.files.importing.alternative_columns import readable_columns
from dss.files.importing.options import SKIPPED, Entry, Options
from dss.files.parsing.unreadable import is_blank
from dss.files.reading.grid import TOP_ROWS, Grid
from dss.files.spelling import count_known, folded, named, near
from dss.progress import notice
from dss.schema import Table

Places = tuple[int, ...]  # several, if their cells are joined


def trim(grid: Grid, options: Options) -> None:
    """Takes out the rows that are to be skipped, and gives a file with no header the one that the options name."""
    if options.skip_rows:
        kept = [row for row, line in enumerate(grid.lines) if not any(line in span for span in options.skip_rows)]
        grid.rows = [grid.rows[row] for row in kept]
        grid.lines = [grid.lines[row] for row in kept]
    if options.columns:
        first = 1 if grid.kind == "frame" else 0
        widths = Counter(map(len, grid.rows[first:]))
        width = max(widths, key=widths.__getitem__, default=0)
        named_ones = len(options.columns)
        if width > named_ones:
            notice(f"{grid.origin}: The file has {width:,} columns. Those after the first {named_ones:,} are skipped.")
        grid.rows[:first] = [[*options.columns, *[SKIPPED] * (width - named_ones)]]
        grid.lines[:first] = [0]


class Titles:
    """The header of a grid that has rows, read with the options' renames."""

    def __init__(self, grid: Grid, table: Table, options: Options) -> None:
        self.row = 0 if grid.kind == "frame" or options.columns else _header_row(grid, table, options)
        self.cells = grid.rows[self.row]
        self.columns: list[tuple[str, Places]] = []  # a column that the file has twice is listed twice
        self.skipped: list[int] = []
        self._options = options
        self._readable = readable_columns(table)
        self._renames: set[str] = set()
        self._places: dict[str, list[int]] = {}
        for place, cell in enumerate(self.cells):
            if folded(cell):
                self._places.setdefault(folded(cell), []).append(place)
        renamed = self._rename()
        for place, cell in enumerate(self.cells):
            if place not in renamed and (name := named(cell, self._readable)):
                self.columns.append((name, (place,)))
        self.columns.sort(key=lambda column: column[1])

    def find(self, name: str) -> Places:
        """The cells of a title as the file has it, or else of a column of the table."""
        if places := self._places.get(folded(name)):
            return (places[0],)
        return next((places for column, places in self.columns if folded(column) == folded(name)), ())

    def filled_by(self, name: str) -> list[str]:
        """The table's column of this name, or else those that this title fills."""
        own = [column for column, _ in self.columns if folded(column) == folded(name)]
        return own or [column for column, places in self.columns if places == self.find(name)]

    def fits(self, entry: Entry) -> bool:
        """Whether the header has what an entry of the options names."""
        flag, name = entry
        if flag == "rename":
            return name in self._renames
        if flag in ("where", "fill_down"):
            return bool(self.find(name))
        if flag in ("set", "within"):
            return name in self._readable
        is_set = flag != "map" and name in self._options.set and name in self._readable
        return is_set or name == self._options.wide or bool(self.filled_by(name))

    def _rename(self) -> set[int]:
        """Returns the places whose titles no longer count."""
        renamed: set[int] = set()
        for title, names in self._options.rename.items():
            targets = [name for name in names if name in self._readable]
            for places in self._titled(title) if targets or SKIPPED in names else ():
                self._renames.add(title)
                self.columns += [(name, places) for name in targets]
                self.skipped += [] if targets else places
                # One of several that are joined still fills the column of its own name, unless they fill that.
                is_joined = len(places) > 1 and targets
                renamed |= {place for place in places if not is_joined or named(self.cells[place], targets)}
        return renamed

    def _titled(self, title: str) -> Iterator[Places]:
        if folded(title) in self._places:
            yield from ((place,) for place in self._places[folded(title)])
        elif all(folded(piece) in self._places for piece in title.split("+")):
            yield tuple(self._places[folded(piece)][0] for piece in title.split("+"))


def _header_row(grid: Grid, table: Table, options: Options) -> int:
    known = options.known_titles(table)
    top = grid.rows[:TOP_ROWS]
    fits = [(count_known(row, known), sum(not is_blank(cell) for cell in row)) for row in top]
    if max(fits)[0]:
        return fits.index(max(fits))
    return next((number for number, row in enumerate(top) if any(near(str(cell), table.names) for cell in row)), 0)
