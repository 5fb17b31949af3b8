"""Reading a run's rows."""


def rows(run, table, *columns):
    return [tuple(row[column] for column in columns) for row in run.records(table)]
