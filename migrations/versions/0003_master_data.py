"""The third format: master data, and the agreed plan."""

from pathlib import Path

from alembic import op

from dss.database.upgrading.script import run_script

revision = "dss_0003"
down_revision = "dss_0002"


def upgrade() -> None:
    connection = op.get_bind()
    run_script(connection, Path(__file__).with_suffix(f".{connection.dialect.name}.sql"))
