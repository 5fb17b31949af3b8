from typer.testing import CliRunner

from dss.cli.main import app
from tests.support import fill


def summary(db, tables):
    return " ".join(CliRunner().invoke(app, ["optimize", "--db", fill(db, tables).name]).stdout.split())
