"""Runs the targets of build-fuzz one after another, and tells what they have found. See `run`."""

import argparse
import hashlib
import os
import re
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tests" / "e2e"), str(ROOT / "clients" / "python")]

import seeds  # noqa: E402

FUZZER = ROOT / "build-fuzz" / "tests" / "fuzz" / "fuzzer"
# With reloading, the seeds that have just been written run twice, whatever the time.
OPTIONS = ["-timeout=20", "-rss_limit_mb=3000", "-max_len=20000", "-reload=0",
           "-entropic_scale_per_exec_time=1", "-entropic_feature_frequency_threshold=16"]
# An input of these reaches so much code that to weigh it by its entropy costs more than to run it.
WIDE = {"requests", "database", "definition", "checkpoint", "weights"}
FAULT = re.compile(r"runtime error:|broken promise:|^SUMMARY: (?!Undefined)|Assertion .* failed")

# The sanitizers may crash at start under the wider address randomisation of newer kernels.
FIXED_ADDRESSES = ["setarch", "-R"] if subprocess.run(
    ["setarch", "-R", "true"], capture_output=True).returncode == 0 else []

EDGES = [0, -1, 1e-30, 1e-9, 1e9, 2**31, 2**32, 2**63, 3e38, float("inf"), float("nan")]
IN_TEXT = [*(f"{it:.12g}".encode() for it in EDGES), b"1e308", b"-1e308", b"1e-320", b".inf",
           b".nan", b"18446744073709551615", "é".encode() * 30, b"\xef\xbb\xbf", b"\r\n"]
IN_BYTES = [*(struct.pack(form, it) for it in EDGES for form in ("<f", "<d")), seeds.BETWEEN,
            struct.pack("<d", 1e308), b"\xff\xff\xff\xff\x0f", b"\xff" * 9 + b"\x01"]


def dictionary(sources):
    words = {*IN_TEXT, *IN_BYTES}
    for pattern in sources.split():
        if pattern.endswith(".proto"):
            words.update(re.findall(rb"(\w+) = \d", b"".join(seeds.files(f"server/{pattern}"))))
        else:
            words.update(it for it in seeds.c_strings(f"server/{pattern}")
                         if re.fullmatch(rb"[^\s%/]{2,32}", it) and not it.endswith(b".h"))
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in it) + '"\n' for it in sorted(words))


def sow(name, corpus):
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in [*getattr(seeds, name)(), *seeds.files(f"tests/fuzz/findings/{name}/*")]:
        data = seed.encode() if isinstance(seed, str) else seed
        (corpus / hashlib.sha1(data).hexdigest()).write_bytes(data)


def search(name, sources, options):
    """Prints a row of the table, and the faults. True if there are none."""
    corpus, found = options.corpus / name, options.corpus / "found" / name
    sow(name, corpus)
    found.mkdir(parents=True, exist_ok=True)
    log = options.corpus / f"{name}.log"
    # In memory, a database's commits wait for no disk.
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch, log.open("w") as out:
        words = Path(scratch, "dictionary")
        words.write_text(dictionary(sources))
        done = subprocess.run(
            [*FIXED_ADDRESSES, FUZZER, f"--target={name}", f"-max_total_time={options.seconds}",
             f"-dict={words}", f"-artifact_prefix={found}/", *OPTIONS,
             f"-entropic={int(name not in WIDE)}", corpus],
            stdout=out, stderr=out,
            env=os.environ | {"TMPDIR": scratch, "UBSAN_OPTIONS": "print_stacktrace=1"})
    text = log.read_text(errors="replace")
    inputs, edges = (re.findall(r"^#(\d+)\s.* cov: (\d+)", text, re.M) or [(0, 0)])[-1]
    faults = [line for line in text.splitlines() if FAULT.search(line)]
    holds = done.returncode == 0 and not faults
    print(f"{name:12}{inputs:>10}{edges:>8}  {'nothing' if holds else f'see {log} and {found}'}")
    print("".join(f"    {it}\n" for it in faults), end="", flush=True)
    return holds


def main():
    listing = subprocess.run([*FIXED_ADDRESSES, FUZZER], capture_output=True, text=True, check=True)
    targets = {name: rest for name, *rest in (it.split("\t") for it in listing.stdout.splitlines())}
    parser = argparse.ArgumentParser(prog="tests/fuzz/run")
    parser.add_argument("--list", action="store_true")
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--corpus", type=Path, default=ROOT / "build-fuzz" / "corpus")
    parser.add_argument("targets", nargs="*", metavar="TARGET")
    options = parser.parse_args()
    if unknown := [name for name in options.targets if name not in targets]:
        parser.error(f"there is no target '{unknown[0]}'; the targets are: {' '.join(targets)}")
    if options.list:
        print(*(f"{name:12}{summary}" for name, (_, summary) in targets.items()), sep="\n")
        return 0
    print(f"{'target':12}{'inputs':>10}{'edges':>8}  found", flush=True)
    verdicts = [search(name, targets[name][0], options) for name in options.targets or targets]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
