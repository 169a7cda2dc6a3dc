"""Loads redblue into every connection that Datasette opens."""

from datasette import hookimpl

from . import _load_or_warn


@hookimpl
def prepare_connection(conn: object) -> None:
    _load_or_warn(conn)
