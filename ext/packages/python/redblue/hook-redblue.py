"""Has PyInstaller pack the extension, which no import would lead it to."""

from redblue import loadable_path

binaries = [(loadable_path(), "redblue/lib")]
