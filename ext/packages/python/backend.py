"""Builds the Python package with the standard library alone.

pip calls the hooks of PEP 517, which run make. `make wheel` in turn runs this file, to pack the
extension that it has built:

    python3 backend.py VERSION EXTENSION FOLDER
"""

import base64
import hashlib
import os
import platform
import re
import shutil
import stat
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path
from typing import Dict, NoReturn

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent.parent

# manylinux2014: the oldest glibc that has a tag for every architecture.
OLDEST_GLIBC_MINOR = 17


def make(target: str, product: str, folder: str) -> str:
    """Makes a target, and moves the one file that matches `product` to a folder."""
    if not (ROOT / "core" / "redblue.h").exists():
        sys.exit("This folder builds only inside redblue's sources. pip before 21.3 copies it out "
                 "of them: pip install --upgrade pip")
    if not shutil.which("make"):
        sys.exit("Building redblue needs GNU make, a C compiler and SQLite's headers. "
                 "On Debian or Ubuntu: sudo apt-get install build-essential libsqlite3-dev")
    build = "build/pip"
    for stale in (ROOT / build).glob(product):
        stale.unlink()
    subprocess.run(["make", f"-j{os.cpu_count() or 1}", target, f"BUILD={build}",
                    f"PYTHON={sys.executable}"], cwd=ROOT, check=True)
    (made,) = (ROOT / build).glob(product)
    shutil.move(str(made), os.path.join(folder, made.name))
    return made.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    return make("wheel", "redblue-*.whl", wheel_directory)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    return make("dist", "redblue-*.tar.gz", sdist_directory)


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> NoReturn:
    sys.exit("redblue is compiled, so it cannot be installed as editable. Install it without -e "
             "or --editable, and after a change to its sources install it again "
             "(with uv, add --reinstall-package redblue)")


def platform_tag(extension: bytes) -> str:
    """The extension links only libc and libm, so the newest symbol version in it decides."""
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if sys.maxsize < 2**32:  # a 32-bit system on a 64-bit kernel reports the kernel's machine
        tag = tag.replace("x86_64", "i686").replace("aarch64", "armv7l")
    minors = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", extension)]
    if platform.system() == "Linux" and minors:
        return tag.replace("linux", f"manylinux_2_{max(OLDEST_GLIBC_MINOR, *minors)}")
    return tag


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(version: str, extension: Path, folder: Path) -> Path:
    binary = extension.read_bytes()
    tag = f"py3-none-{platform_tag(binary)}"
    info = f"redblue-{version}.dist-info"
    files: Dict[str, bytes] = {
        f"redblue/{path.name}": path.read_bytes()
        for path in sorted((HERE / "redblue").iterdir()) if path.suffix in (".py", ".typed")
    }
    # In a folder of its own, where Python does not take it for a module.
    files[f"redblue/lib/{extension.name}"] = binary
    files[f"{info}/METADATA"] = (
        (HERE / "METADATA.in").read_bytes().replace(b"@VERSION@", version.encode()))
    files[f"{info}/entry_points.txt"] = (HERE / "entry_points.txt").read_bytes()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: redblue\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"redblue-{version}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, so that the same files give the same wheel
            entry.external_attr = (stat.S_IFREG | (0o755 if content is binary else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


if __name__ == "__main__":
    print(write_wheel(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])))
