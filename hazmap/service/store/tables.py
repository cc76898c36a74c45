"""The tables of the present format. A change here needs a migration, and a step up of `FORMAT`."""

from sqlalchemy import Boolean, Column, ForeignKey, Integer, MetaData, String, Table, Text

FORMAT = 1
"""The name of the latest migration."""

SEEDED = "seeded"
"""This setting is written when a store's first start has finished."""

UNKNOWN_TIME = "1970-01-01T00:00:00.000000Z"
"""Stands for a time that damage has destroyed."""

metadata = MetaData()

settings = Table(
    "settings",
    metadata,
    Column("name", String(64), primary_key=True),
    Column("value", Text, nullable=False),
)

sites = Table(
    "sites",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("revision", Integer, nullable=False),
    Column("deleted", Boolean, nullable=False),
)

revisions = Table(
    "revisions",
    metadata,
    Column("site", String(64), ForeignKey("sites.id"), primary_key=True),
    Column("revision", Integer, primary_key=True),
    Column("updated", String(32), nullable=False),
    Column("name", Text, nullable=False),
    Column("sources", Integer, nullable=False),
    Column("models", Text, nullable=False),
    Column("document", Text, nullable=False),
)

jobs = Table(
    "jobs",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("site", String(64), ForeignKey("sites.id"), nullable=False, index=True),
    Column("revision", Integer, nullable=False),
    Column("lang", String(8), nullable=False),
    Column("fingerprint", String(64), nullable=False),
    Column("state", String(16), nullable=False),
    Column("error", Text),
    Column("created", String(32), nullable=False),
    Column("report", String(8)),
)
