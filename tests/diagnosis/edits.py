"""Writing a value into the cell that a row of result_limits or result_conflicts names, as a planner would."""

from dss.schema import INPUT_TABLES


def put(db, cell, value):
    table, column = INPUT_TABLES[cell["table_name"]], cell["column_name"]
    row = {name: cell[name] for name in table.key} | {column: value}
    if table[column].by_period:
        db.load({table.companion: [row | {"period": cell["period"]}]}, merge=True)
    else:
        db.load({table.name: [row]}, merge=True)
