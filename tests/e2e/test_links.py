"""The manual's links, anchors and pictures lead somewhere, as do the code's mentions of it."""

import re
import subprocess

import pytest

from harness import ROOT

FILES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(path):
    return re.sub(r"^( *)```.*?^\1```", "", path.read_text(), flags=re.M | re.S)


def anchors(path):
    """As GitHub makes them of the headings."""
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(path), re.M)]


def links(path):
    """The file and the anchor of each that stays within the repository."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(path))
    return [((path.parent / file).resolve() if file else path, anchor) for file, anchor in found]


def leads_somewhere(file, anchor):
    return file.exists() and (not anchor or anchors(file).count(anchor) == 1)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_link_leads_to_a_file_and_one_heading(path):
    assert [f"{file.name}#{anchor}" for file, anchor in links(path)
            if not leads_somewhere(file, anchor)] == []


def test_the_readme_leads_to_every_page_and_some_page_shows_each_picture():
    assert set(FILES[1:]) - {file for file, _ in links(FILES[0])} == set()
    shown = {file for path in FILES for file, _ in links(path)}
    assert set((ROOT / "docs" / "images").iterdir()) - shown == set()


def test_the_pages_that_the_code_names_exist():
    found = subprocess.run(["git", "grep", "-Ioh", r"\bdocs/[a-z0-9-]*\.md[#a-z0-9-]*"], cwd=ROOT,
                           capture_output=True, text=True)
    if found.returncode > 1:
        pytest.skip("this is not a git checkout")
    named = [name.partition("#") for name in set(found.stdout.split())]
    assert named
    assert [file + mark + anchor for file, mark, anchor in named
            if not leads_somewhere(ROOT / file, anchor)] == []
