"""Presses the tab key in a real shell, on a pseudo-terminal."""

import os
import pty
import select
import subprocess

from harness import PATIENCE_S, wait_until

# What is typed after `throng`, and the words that it then is.
CASES = {
    "valid": ["validate"],
    "serve --allow-o": ["serve", "--allow-origin"],
    "serve --log-format j": ["serve", "--log-format", "json"],
    "serve --log-format=j": ["serve", "--log-format=json"],
    "run --set a=b:c bottlen": ["run", "--set", "a=b:c", "bottleneck"],
    "run my": ["run", "my hall.yaml"],
    "run my\\ h": ["run", "my hall.yaml"],
    "serve --config=my": ["serve", "--config=my hall.yaml"],
    "serve --port my": ["serve", "--port", "my"],
}

# Each loads the completions of a folder, and defines a command `keep` that writes its arguments.
_KEEP = 'keep() { printf "%s\\n" "$@" >part; mv part kept; }'
_SHELLS = {
    "bash": (["--norc"], "source $folder/throng.bash || source $folder/throng; " + _KEEP),
    "zsh": (["-f"], "bindkey -e; fpath=($folder $fpath); autoload compinit; compinit -uD; "
            + _KEEP),
    "fish": (["--no-config"], "source $folder/throng.fish; "
             "function keep; printf '%s\\n' $argv >part; mv part kept; end"),
}


class Shell:
    def __init__(self, name, cli, folder):
        flags, start = _SHELLS[name]
        cli.write("my hall.yaml", "")
        self._kept = cli.folder / "kept"
        self._keys, terminal = pty.openpty()
        env = {"PATH": f"{cli.binary.parent}:{os.environ['PATH']}", "TERM": "vt100",
               "folder": str(folder), "INPUTRC": "/dev/null"}
        self._process = subprocess.Popen(
            **cli.options(env=env) | {"args": ["setsid", "--ctty", name, *flags, "-i"]},
            stdin=terminal, stdout=terminal, stderr=terminal)
        os.close(terminal)
        self._enter(f"{start}; keep ready")

    def complete(self, typed):
        start_of_line = "\x01"
        return self._enter(f"throng {typed}\t{start_of_line}keep ")[1:]

    def _enter(self, keys):
        def is_done():
            while select.select([self._keys], [], [], 0)[0]:
                os.read(self._keys, 65536)
            return self._kept.exists()

        self._kept.unlink(missing_ok=True)
        os.write(self._keys, f"{keys}\n".encode())
        wait_until(is_done)
        return self._kept.read_text().splitlines()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait(PATIENCE_S)
        os.close(self._keys)
