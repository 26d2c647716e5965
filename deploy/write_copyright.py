"""Writes one file with the licences of all that is built into throng."""

import argparse
import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

RULE = "\n\n" + "-" * 79 + "\n\n"
APACHE = ("The text of the Apache License is in /usr/share/common-licenses/Apache-2.0,\n"
          "and at https://www.apache.org/licenses/LICENSE-2.0.")


def notices_in_sources(folder: Path) -> list[str]:
    """The comments that head the files of a package which has no file for its licence."""
    heads = (re.search(r"^// Copyright.*\n(//.*\n)*", path.read_text(), re.MULTILINE)
             for path in folder.rglob("*.js"))
    return sorted({re.sub(r"(?m)^// ?", "", head[0]).strip() for head in heads if head})


def notices(folder: Path) -> list[str]:
    files = sorted(path for path in folder.iterdir()
                   if re.match(r"licen[cs]e|copying|notice", path.name, re.IGNORECASE))
    return [path.read_text().strip() for path in files] or notices_in_sources(folder)


def page_libraries(lock: Path) -> Iterator[str]:
    """Every package that the page may hold. Those with one and the same text share a section."""
    users = defaultdict(list)
    for place, package in json.loads(lock.read_text())["packages"].items():
        if "node_modules/" not in place or package.keys() & {"dev", "link", "optional"}:
            continue
        name, licence = place.rpartition("node_modules/")[2], package.get("license", "see below")
        texts = notices(lock.parent / place)
        if not texts:
            sys.exit(f"{place} has no licence text to pass on")
        if "Apache-2.0" in licence:
            texts.append(APACHE)
        users["\n\n".join(texts)].append(f"  {name} {package['version']}: {licence}\n")
    for text, names in users.items():
        yield f"The web page is built with:\n\n{''.join(names)}\n{text}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("texts", type=Path, nargs="+", help="files to begin with")
    parser.add_argument("--npm", type=Path, help="the page's package-lock.json")
    given = parser.parse_args()
    sections = [path.read_text().strip() for path in given.texts]
    if given.npm:
        sections += page_libraries(given.npm)
    given.output.write_text(RULE.join(sections) + "\n")


if __name__ == "__main__":
    main()
