"""`cmake --install` and the Debian package. tests/release has the longer checks."""

import json
import re

from harness import BINARY, ROOT
from installed import check_prefix, check_service, output


def test_it_installs_below_any_prefix_and_nowhere_else(tmp_path):
    output("cmake", "--install", BINARY.parent, "--prefix", tmp_path / "my prefix", "--strip")
    paths = (BINARY.parent / "install_manifest.txt").read_text().splitlines()
    assert all(path.startswith(f"{tmp_path}/my prefix/") for path in paths)
    check_prefix(tmp_path / "my prefix", tmp_path)


def test_the_debian_package_names_what_it_needs_and_serves_from_its_files(tmp_path):
    output("cpack", "--config", BINARY.parent / "CPackConfig.cmake", "-B", tmp_path)
    package, = tmp_path.glob("throng_*.deb")
    needs = output("dpkg-deb", "--field", package, "Depends")
    assert {"libopenblas0-serial", "libwebsockets-evlib-uv", "libsqlite3-0"} <= set(
        re.findall(r"[\w.+-]+", needs))
    root = tmp_path / "root"
    output("dpkg-deb", "--extract", package, root)
    assert sorted(f"/etc/throng/{path.name}" for path in root.glob("etc/throng/*")) == output(
        "dpkg-deb", "--info", package, "conffiles").split()
    check_service(root)

    notices = (root / "usr" / "share" / "doc" / "throng" / "copyright").read_text()
    page = json.loads((ROOT / "clients" / "web" / "package.json").read_text())["dependencies"]
    has_page = (BINARY.parent / "web").exists()
    assert all((f"  {name} {version}: " in notices) == has_page
               for name, version in page.items() if name != "throng")


def test_all_packages_have_the_programs_version(cli):
    version = cli("--version").stdout.split()[1]
    assert f'version = "{version}"' in (ROOT / "clients" / "python" / "pyproject.toml").read_text()
    assert json.loads((ROOT / "clients" / "js" / "package.json").read_text())["version"] == version
