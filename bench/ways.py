"""The ways of running a program that are compared, and the measuring of one run."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

INTERPRETERS = {
    ".lua": ["lua5.4", "{}"],
    ".pl": ["perl", "{}"],
    ".py": ["/usr/bin/python3", "{}"],
    ".sql": ["sqlite3", ":memory:", '.read "{}"'],
}


@dataclass(frozen=True)
class Way:
    key: str
    title: str
    compiler: list[str]
    launcher: list[str]
    # For interpreters, which are not rebuilt, and which leave blocks behind on purpose.
    # None if this way cannot check them.
    script_launcher: list[str] | None

    def command(self, source: Path, scratch: Path, *flags: str) -> list[str] | None:
        """Builds a C source if need be, and gives the command that runs it."""
        if source.suffix == ".c":
            program = str(scratch / f"{source.stem}-{self.key}")
            build = [*self.compiler, "-g", *flags, str(source), "-pthread", "-o", program]
            subprocess.run(build, check=True)
            return [*self.launcher, program]
        if self.script_launcher is None:
            return None
        return self.script_launcher + [word.format(source) for word in INTERPRETERS[source.suffix]]


def all_ways(heapguard: str) -> list[Way]:
    """Plain glibc comes first."""
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    preload = ["env", f"LD_PRELOAD={runtime}", "ASAN_OPTIONS=detect_leaks=0"]
    run = [heapguard, "run"]
    valgrind = ["valgrind", "--quiet"]
    return [
        Way("glibc", "glibc", ["gcc"], [], []),
        Way("run", "heapguard run", ["gcc"], run, [*run, "--leaks=off"]),
        Way("cc", "heapguard cc", [heapguard, "cc"], [], None),
        Way("asan", "AddressSanitizer", ["gcc", "-fsanitize=address"], [], preload),
        Way("valgrind", "Valgrind", ["gcc"], valgrind, valgrind),
    ]


# It cannot start under the widest address randomisation.
THREAD_SANITIZER = Way("tsan", "ThreadSanitizer", ["gcc", "-fsanitize=thread"], ["setarch", "-R"], None)


@dataclass(frozen=True)
class Run:
    seconds: float
    kilobytes: int
    output: bytes


def measure(command: list[str], scratch: Path) -> Run:
    """Wall time and peak resident memory. A run that fails ends the benchmark."""
    environment = {**os.environ, "PYTHONMALLOC": "malloc"}
    environment.pop("HEAPGUARD_OPTIONS", None)
    # A child of Python would inherit Python's own peak; a child of time starts small.
    peak = scratch / "peak"
    timed = ["/usr/bin/time", "--format=%M", f"--output={peak}", *command]
    start = time.perf_counter()
    done = subprocess.run(
        timed, cwd=scratch, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"status {done.returncode} from: {' '.join(command)}")
    return Run(seconds, int(peak.read_text()), done.stdout)
