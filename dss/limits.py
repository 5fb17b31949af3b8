"""Sizes past which input is refused before memory is spent on it. docs/limits.md states them for users."""

MAX_PERIODS = 20_000
MAX_ROWS = 2_000_000  # in one table
MAX_MODEL_SIZE = 10_000_000  # rows x periods, over all tables
MAX_BOM_DEPTH = 50  # levels below a product, phantoms included
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 2_000
MAX_WHOLE_NUMBER = 1_000_000_000
MAX_SWEEP_CASES = 100_000
MAX_SWEEP_AXES = 6
MAX_SUPPLY_DAYS = 2_000  # of lead times in a row, where safety stock is placed
MAX_PAGE_ROWS = 10_000
MAX_PAGE_CELLS = 500_000  # rows x periods, on a page of values by period
FIRST_YEAR, LAST_YEAR = 1900, 2999

# The log of changes forgets its oldest entries past these.
MAX_UNDO_STEPS = 50
MAX_UNDO_BYTES = 50_000_000

# HiGHS drops or refuses numbers outside these magnitudes.
SMALLEST_NUMBER = 1e-9
SMALLEST_FACTOR = 1e-12  # a product of several cells
LARGEST_NUMBER = 1e15
NO_LIMIT = 1e20
RESIDUE = 1e-12  # a smaller share of a number is left over from rounding

# Files to import.
MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000  # a workbook is a zip archive
MAX_CELLS = 20_000_000  # in one file or sheet, from A1 to the last filled row and column
