"""Keeps a folder of files in step with a tenant's decisions, which it reads as JSON Lines from their start.

Arguments: the tenant, the origin (a folder in which each id is a path), the cache's folder, and its budget in bytes.
"""

import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path


def name_of(item: str) -> str:
    """An id is any text, such as "../x". Its hash is a safe name on every file system."""
    return hashlib.sha256(item.encode()).hexdigest()


def fetch(origin: Path, item: str) -> bytes:
    """Replace this with a call to your own store. A folder ignores a URL's query."""
    path = (origin / item.partition("?")[0].lstrip("/")).resolve()
    if not path.is_relative_to(origin):
        raise ValueError("it leads out of the origin")
    return path.read_bytes()


class Cache:
    """Touches only files that it has named itself."""

    def __init__(self, origin: Path, folder: Path, budget: int) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.origin = origin
        self.folder = folder
        self.partial = folder / ".partial"
        self.partial.unlink(missing_ok=True)
        self.sizes = {file.name: file.stat().st_size for file in folder.glob("[0-9a-f]" * 64)}
        self.room = budget - sum(self.sizes.values())

    def change(self, removed_names: Iterable[str], added_items: Iterable[str]) -> None:
        """Removes before it adds, so that what comes finds room."""
        for name in removed_names:
            (self.folder / name).unlink(missing_ok=True)
            self.room += self.sizes.pop(name, 0)
        for item in added_items:
            try:
                if name_of(item) not in self.sizes:
                    self.store(name_of(item), fetch(self.origin, item))
            except (OSError, ValueError) as error:
                self.partial.unlink(missing_ok=True)
                print(f"left out {item!r}: {error}", file=sys.stderr)

    def store(self, name: str, content: bytes) -> None:
        if len(content) > self.room:
            raise ValueError("it does not fit; check that the costs are the files' sizes")
        with self.partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        # A rename is atomic, so a reader finds the whole file or none.
        self.partial.replace(self.folder / name)
        self.sizes[name] = len(content)
        self.room -= len(content)


def follow(tenant: str, chosen: set[str]) -> Iterator[tuple[set[str], set[str]]]:
    """Applies each decision to `chosen`, and yields what went and what came."""
    sequence = 0
    for decision in map(json.loads, sys.stdin.buffer):
        if decision["tenant"] != tenant:
            continue
        removed, added = set(decision["removed"]), set(decision["added"])
        if decision.get("part", 1) == 1:
            if not decision.get("changesOnly") or decision["sequence"] == 1:
                added.update(decision["items"])
                removed = chosen - added
            elif decision["sequence"] != sequence + 1:
                sys.exit(f"decision {sequence + 1} is missing; read the tenant's decisions from their start")
        sequence = decision["sequence"]
        chosen -= removed
        chosen |= added
        yield removed, added


def main(tenant: str, origin: Path, folder: Path, budget: int) -> None:
    cache = Cache(origin, folder, budget)
    # Counts the decisions that are done, so that a restart does not fetch all that was ever chosen.
    mark = folder.with_name(folder.name + ".done")
    first = max(1, int(mark.read_text() or 0)) if mark.exists() else 1
    chosen: set[str] = set()
    count = 0
    for count, (removed, added) in enumerate(follow(tenant, chosen), start=1):
        if count < first:
            continue
        if count == first:
            # The last run may have ended anywhere, so compare the whole folder with the whole set.
            cache.change(cache.sizes.keys() - map(name_of, chosen), sorted(chosen))
        else:
            cache.change(map(name_of, removed), sorted(added))
        mark.write_text(str(count))
    if count < first:
        sys.exit(f"expected at least {first} decisions of {tenant!r}, and got {count}; to start anew, delete {mark}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve(), Path(sys.argv[3]).resolve(), int(sys.argv[4]))
