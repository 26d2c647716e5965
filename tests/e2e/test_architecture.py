"""The rules of the layout that a compiler does not enforce."""

import collections
import re
import subprocess

import pytest

from harness import BINARY, ROOT

# From the bottom up. A folder may include itself and those before it.
LAYERS = ["codec", "storage", "base", "space", "crowd", "behavior", "steer", "traffic", "world",
          "log", "data", "scenario", "analysis", "learn", "jobs", "host", "net", "cli"]

# Behaviour and steering meet only in the crowd's columns, and the world knows no stored format.
PURE = LAYERS[LAYERS.index("base"):LAYERS.index("world") + 1]
ALSO_FORBIDDEN = {("steer", "behavior"), ("traffic", "behavior")} | {
    (layer, lower) for layer in PURE for lower in ("codec", "storage")}

# All that the pure layers may call. IEEE 754 fixes the result of each of these maths functions.
ALLOWED_CALLS = re.compile("|".join([
    r"(sqrt|fabs|floor|ceil|trunc|l*round|l*rint|nearbyint|fmin|fmax|fmod|copysign|ldexp|frexp)f?",
    r"malloc|calloc|realloc|reallocarray|aligned_alloc|posix_memalign|free|malloc_usable_size",
    r"madvise",  # for huge pages
    r"(__)?(w?mem|str|v?snprintf|v?asprintf)\w*",
    r"qsort(_r)?|bsearch|abort|__assert_fail|__errno_location|__ctype_\w+|to(lower|upper)",
    r"pthread_(create|join|once|self|setname_np|mutex_\w+)",
    r"pthread_cond_(init|destroy|wait|signal|broadcast)",
    r"sched_yield|sched_getaffinity|__sched_cpucount|sysconf",
    r"getenv",  # THRONG_SIMD, which changes the speed and never the bits
    r"XXH\w+",
    r"_GLOBAL_OFFSET_TABLE_|__stack_chk_fail|__cpu_\w+|__popcount\w+|__(a|ub|t)san_\w+",
]))


def folders():
    server = [folder for folder in (ROOT / "server").iterdir() if folder.is_dir()]
    return sorted([ROOT / "proto" / "codec", ROOT / "storage", *server])


def symbols(libraries, option):
    listing = subprocess.run(["nm", "--just-symbols", "--extern-only", option, *libraries],
                             check=True, capture_output=True, text=True)
    return {name for name in listing.stdout.split() if not name.endswith(":")}


@pytest.mark.parametrize("folder", folders(), ids=lambda folder: folder.name)
def test_includes_point_one_way(folder):
    layer = folder.name
    assert layer in LAYERS, "a new folder needs its place in LAYERS"
    wrong = []
    for source in [*folder.rglob("*.[ch]"), *folder.rglob("*.cpp")]:
        for path in re.findall(r'^\s*#\s*include\s+"([^"]+)"', source.read_text(), re.MULTILINE):
            other = path.removeprefix("server/").removeprefix("proto/").split("/")[0]
            upwards = other in LAYERS[LAYERS.index(layer) + 1:]
            if upwards or other == ".." or (layer, other) in ALSO_FORBIDDEN:
                wrong.append(f"{source.relative_to(ROOT)} includes {path}")
    assert wrong == []


def test_the_world_calls_no_clock_file_socket_or_transcendental():
    libraries = [BINARY.parent / "server" / f"libthrong_{layer}.a" for layer in PURE]
    libraries = [library for library in libraries if library.exists()]
    if not libraries:
        pytest.skip("the binary is not in its build folder")
    ours = symbols(libraries, "--defined-only")
    assert "world_step" in ours
    outside = symbols(libraries, "--undefined-only") - ours
    assert "free" in outside
    assert sorted(name for name in outside if not ALLOWED_CALLS.fullmatch(name)) == []


def test_no_two_files_define_the_same_name():
    """The linker would take either from its library, and say nothing."""
    libraries = list(BINARY.parent.glob("*/libthrong_*.a"))
    if not libraries:
        pytest.skip("the binary is not in its build folder")
    listing = subprocess.run(["nm", "--extern-only", "--defined-only", *libraries],
                             check=True, capture_output=True, text=True)
    names = collections.Counter(re.findall(r" [TDRB] ([a-z]\w+)$", listing.stdout, re.MULTILINE))
    assert names["world_step"] == 1
    assert [name for name, count in names.items() if count > 1] == []
