"""The redblue extension for SQLite: red and blue centers near all points, and apart by color.

    db = sqlite3.connect("towns.gpkg")
    redblue.load(db)
    db.execute("SELECT * FROM redblue_approx('SELECT * FROM towns', 2, 2, 100, 'km')")
"""

import sys
import warnings
from pathlib import Path
from typing import Any, List

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The absolute path of the extension, for any host that loads SQLite extensions."""
    suffix = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return str(Path(__file__).resolve().parent / "lib" / f"redblue.{suffix}")


def load(connection: Any) -> None:
    """Adds redblue's functions to a connection of sqlite3, pysqlite3 or apsw.

    Whether the connection may load other extensions stays as it was. Raises RuntimeError if this
    Python cannot load extensions, and TypeError for anything but such a connection.
    """
    if hasattr(connection, "load_extension"):
        load_extension, allow = connection.load_extension, connection.enable_load_extension
    elif hasattr(connection, "loadextension"):  # the names in older releases of apsw
        load_extension, allow = connection.loadextension, connection.enableloadextension
    elif hasattr(connection, "set_progress_handler"):
        raise RuntimeError(
            f"The sqlite3 module of {sys.executable} was built without support for extensions, so "
            "it cannot load redblue. Connect with apsw (pip install apsw) or pysqlite3 (pip "
            "install pysqlite3-binary, which Datasette and sqlite-utils then use), or take another "
            "Python: that of Debian, Homebrew or conda, or one built with "
            "PYTHON_CONFIGURE_OPTS=--enable-loadable-sqlite-extensions pyenv install")
    else:
        raise TypeError(
            f"redblue.load takes a connection of sqlite3 or apsw, not {type(connection).__name__}. "
            "Pass the connection that it wraps, or load redblue.loadable_path() yourself")

    # The drivers cannot be asked whether loading is allowed, except by trying.
    try:
        load_extension(loadable_path())
        return
    except Exception as error:
        if "not authorized" not in str(error):
            raise
    allow(True)
    try:
        load_extension(loadable_path())
    finally:
        allow(False)


def _load_or_warn(connection: Any) -> None:
    """For plugins. They see every connection, so an error would stop work that needs no redblue."""
    try:
        load(connection)
    except Exception as error:
        warnings.warn(f"redblue is not loaded: {error}", RuntimeWarning)


def _pyinstaller_hook_dirs() -> List[str]:
    """Where PyInstaller finds hook-redblue.py."""
    return [str(Path(__file__).resolve().parent)]
