"""Checks that each folder of the core uses only those below it, that no files form a cycle, and
that only the job touches its count of work.

A module is a .c file and its header. It uses another if it includes that header, or names a
function that the other defines. Usage: layers.py FOLDER
"""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# From the bottom up. Folders on one level may not use each other. "." has the public calls.
LEVELS = [
    ["base"],
    ["geometry", "engines/covering"],
    ["travel", "engines/assignment"],
    ["plan", "travel/snapping"],
    ["line", "problem"],
    ["anywhere/layout", "paper", "picture"],
    ["anywhere/bound"],
    ["anywhere/search"],
    ["anywhere"],
    ["cover", "median"],
    ["median/loads", "radius"],
    ["solve"],
    ["."],
]
LEVEL_OF = {folder: level for level, folders in enumerate(LEVELS) for folder in folders}

# The engines work on indexes, and know no coordinates.
MAY_ONLY_USE = {"engines/assignment": {"base", "engines/covering"}}

# Any other reader of the count could wait for it in a loop that neither spends nor polls.
COUNT_OF_WORK, ITS_KEEPER = "count_of_work", "base/job"

PUBLIC_HEADER = "redblue"
INCLUDE = re.compile(r'^#include "(.*)\.h"', re.M)
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', re.S)
NAME = re.compile(r"\b(?:rb|redblue)_\w+")
DEFINITION = re.compile(r"^(?![^(\n]*\bstatic\b)(?:\w[\w *]*?)?\b(\w+)\([^;{}]*\) \{", re.M)


def folder_of(module: str) -> str:
    return str(Path(module).parent)


def read_uses(root: Path, faults: list[str]) -> dict[str, set[str]]:
    """Maps each module, such as "base/job", to the others that it uses."""
    texts: dict[str, str] = {}
    for path in sorted(root.rglob("*.[ch]")):
        module = str(path.relative_to(root).with_suffix(""))
        texts[module] = texts.get(module, "") + path.read_text()
    code = {module: COMMENT_OR_STRING.sub("", text) for module, text in texts.items()}
    home = {name: module for module in code for name in DEFINITION.findall(code[module])}
    uses = {}
    for module, text in texts.items():
        included = set(INCLUDE.findall(text))
        for header in sorted(included - texts.keys()):
            faults.append(f'{module} includes "{header}.h", which is not a path from {root}/')
        if COUNT_OF_WORK in code[module] and module != ITS_KEEPER:
            faults.append(f"{module} touches {COUNT_OF_WORK}: use the functions of {ITS_KEEPER}.h")
        named = {home[name] for name in NAME.findall(code[module]) if name in home}
        uses[module] = ((included & texts.keys()) | named) - {module, PUBLIC_HEADER}
    del uses[PUBLIC_HEADER]
    return uses


def may_use(folder: str, other: str) -> bool:
    below = LEVEL_OF[other] < LEVEL_OF[folder]
    return other == folder or (below and other in MAY_ONLY_USE.get(folder, LEVEL_OF))


def find_faults(root: Path) -> list[str]:
    faults: list[str] = []
    uses = read_uses(root, faults)
    unknown = sorted({folder_of(module) for module in uses} - LEVEL_OF.keys())
    if unknown:
        return [f"{folder}/ has no level in {__file__}" for folder in unknown]
    for module, used in uses.items():
        for other in sorted(used):
            if not may_use(folder_of(module), folder_of(other)):
                faults.append(f"{module} may not use {other}")
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        faults.append("a cycle: " + " uses ".join(reversed(error.args[1])))
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(f"layers: {fault}" for fault in find_faults(Path(sys.argv[1]))) or None)
