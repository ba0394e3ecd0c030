"""Compares heapguard with glibc, the sanitizers and Valgrind, and prints Markdown tables."""

import argparse
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean, median

sys.dont_write_bytecode = True
from ways import THREAD_SANITIZER, Run, Way, all_ways, measure  # noqa: E402

HERE = Path(__file__).resolve().parent
LEVELS = ["-O0", "-O2"]
PAIRS_BY_SIZE = {16: 500_000, 256: 500_000, 4096: 100_000, 65536: 20_000, 1 << 20: 500}
THREAD_COUNTS = [1, 2, 4]
GROWTH = {"blocks": "blocks, leak scan included", "reallocs": "one-byte reallocs"}
GROWTH_START = 200_000
FORKS = 200
BLOCKS_BEFORE_FORKS = [10, 100_000]
ENDS_OF_CHILD = {"_exit": "calls `_exit`", "exit": "allocates, frees and calls `exit`"}

Ratio = tuple[float, float]  # of time and of memory


@dataclass(frozen=True)
class Bench:
    ways: list[Way]
    workloads: list[Path]
    runs: int
    scale: float
    scratch: Path

    def repeat(self, commands: dict[str, list[str]]) -> dict[str, list[Run]]:
        """Takes the commands in turn, so that a slow spell of the machine hits them alike."""
        runs: dict[str, list[Run]] = {key: [] for key in commands}
        for _ in range(self.runs):
            for key, command in commands.items():
                runs[key].append(measure(command, self.scratch))
        return runs

    def commands(self, source: Path, *flags: str, keys: tuple[str, ...] = ()) -> dict[str, list[str]]:
        ways = [way for way in self.ways if not keys or way.key in keys]
        built = {way.key: way.command(source, self.scratch, *flags) for way in ways}
        return {key: command for key, command in built.items() if command}

    def scaled(self, count: int) -> int:
        return max(1, round(count * self.scale))

    def titles(self, keys: list[str]) -> list[str]:
        return [way.title for way in self.ways if way.key in keys]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(caption: str, *titles: str) -> None:
    print(f"\n{caption}\n")
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def ratio_cell(ratio: Ratio | None) -> str:
    return f"{ratio[0]:.2f}x, {ratio[1]:.1f}x" if ratio else ""


def ratio_of(runs: list[Run], plain: list[Run]) -> Ratio:
    return (
        median(run.seconds / base.seconds for run, base in zip(runs, plain)),
        median(run.kilobytes / base.kilobytes for run, base in zip(runs, plain)),
    )


def mean_of(rows: list[dict[str, Ratio]], key: str) -> Ratio | None:
    """None unless the way ran every one of these workloads."""
    if not rows or any(key not in row for row in rows):
        return None
    return geometric_mean(row[key][0] for row in rows), geometric_mean(row[key][1] for row in rows)


def race(bench: Bench, title: str, commands: dict[str, list[str]]) -> dict[str, Ratio]:
    """Prints one row of the table of workloads."""
    runs = bench.repeat(commands)
    plain = runs["glibc"]
    for key, own in runs.items():
        if any(run.output != plain[0].output for run in own):
            sys.exit(f"{title} prints something else under {key}")
    row = {key: ratio_of(own, plain) for key, own in runs.items()}
    base = f"{median(run.seconds for run in plain):.3f} s, {plain[0].kilobytes / 1024:.0f} MiB"
    print_row(title, base, *(ratio_cell(row.get(way.key)) for way in bench.ways[1:]))
    return row


def compare_workloads(bench: Bench) -> None:
    caption = f"Time and peak memory as multiples of glibc's; medians of {bench.runs}."
    print_head(caption, "Workload", *(way.title for way in bench.ways))
    in_c = [path for path in bench.workloads if path.suffix == ".c"]
    scripts = [path for path in bench.workloads if path not in in_c]
    groups = {
        f"C at {level}": [race(bench, f"{path.name} {level}", bench.commands(path, level)) for path in in_c]
        for level in LEVELS
    }
    groups["all C"] = [row for rows in groups.values() for row in rows]
    groups["interpreters"] = [race(bench, path.name, bench.commands(path)) for path in scripts]
    groups["all"] = groups["all C"] + groups["interpreters"]
    for title, rows in groups.items():
        cells = (ratio_cell(mean_of(rows, way.key)) for way in bench.ways[1:])
        print_row(f"**Geometric mean, {title}**", "", *cells)


def compare_threads(bench: Bench) -> None:
    bench = replace(bench, ways=[way for way in bench.ways if way.key != "valgrind"] + [THREAD_SANITIZER])
    print_head("With threads, in the same way.", "Workload", *(way.title for way in bench.ways))
    for path in sorted((HERE / "threads").iterdir()):
        race(bench, path.name, bench.commands(path, "-O0"))


def calls_commands(bench: Bench, *keys: str) -> dict[str, list[str]]:
    return bench.commands(HERE / "calls.c", "-O2", "-fno-builtin", keys=keys)


def compare_calls(bench: Bench) -> None:
    commands = calls_commands(bench, "glibc", "run", "asan", "valgrind")
    caption = "Nanoseconds of wall time for a malloc or a free, in each thread."
    print_head(caption, "Bytes", "Threads", *bench.titles(list(commands)))
    for size, full_count in PAIRS_BY_SIZE.items():
        count = bench.scaled(full_count)
        for threads in THREAD_COUNTS:
            words = ["pairs", str(count), str(size), str(threads)]
            runs = bench.repeat({key: command + words for key, command in commands.items()})
            each = (median(int(run.output) for run in own) / (2 * count) for own in runs.values())
            print_row(f"{size:,}", str(threads), *(f"{time:,.0f}" for time in each))


def compare_growth(bench: Bench) -> None:
    commands = calls_commands(bench, "glibc", "run")
    count = bench.scaled(GROWTH_START)
    print_head("Ten times the work; whole runs.", "Work", *bench.titles(list(commands)))
    for mode, title in GROWTH.items():
        cells = []
        for command in commands.values():
            runs = bench.repeat({str(n): [*command, mode, str(n)] for n in (count, 10 * count)})
            small, large = (median(run.seconds for run in own) for own in runs.values())
            cells.append(f"{small:.3f} s to {large:.3f} s: {large / small:.1f}x")
        print_row(f"{count:,} to {10 * count:,} {title}", *cells)


def print_times(title: str, times: dict[str, list[float]], unit: str) -> None:
    """The first is given as it is, and the others as multiples of it."""
    plain, *others = times.values()
    ratios = (median(own / base for own, base in zip(each, plain)) for each in others)
    print_row(title, f"{median(plain):.2f} {unit}", *(f"{ratio:.2f}x" for ratio in ratios))


def compare_forks(bench: Bench) -> None:
    commands = calls_commands(bench, "glibc", "run", "cc", "asan")
    count = bench.scaled(FORKS)
    print_head("A fork, and the wait for the child.", "Loop", *bench.titles(list(commands)))
    for blocks in BLOCKS_BEFORE_FORKS:
        for end, deed in ENDS_OF_CHILD.items():
            words = ["forks", str(count), str(blocks), end]
            runs = bench.repeat({key: command + words for key, command in commands.items()})
            times = {key: [int(run.output) / count / 1e6 for run in own] for key, own in runs.items()}
            print_times(f"{blocks:,} live blocks; the child {deed}", times, "ms")


def compare_builds(bench: Bench) -> None:
    ways = [way for way in bench.ways if way.key in ("glibc", "cc", "asan")]
    print_head("Time to build.", "Sources", "gcc", *(way.title for way in ways[1:]))
    root = HERE.parent
    library = [str(path) for path in sorted(root.glob("src/lab/arena/*.c"))]
    includes = [f"-I{root / folder}" for folder in (".", "src", "include")]
    builds = {
        "speller.c, compiled and linked": [str(HERE / "workloads/speller.c")],
        f"{len(library)} files of src/lab/arena": ["-c", "-D_GNU_SOURCE", *includes, *library],
    }
    for title, words in builds.items():
        for level in LEVELS:
            runs = bench.repeat({way.key: [*way.compiler, "-g", level, *words] for way in ways})
            times = {key: [run.seconds for run in own] for key, own in runs.items()}
            print_times(f"{title}, {level}", times, "s")


TABLES = {
    "workloads": compare_workloads,
    "threads": compare_threads,
    "calls": compare_calls,
    "growth": compare_growth,
    "forks": compare_forks,
    "builds": compare_builds,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--heapguard", type=Path, default=HERE.parent / "build/bin/heapguard")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--without", nargs="+", choices=["cc", "asan", "valgrind"], default=[])
    workloads = sorted(path.name for path in (HERE / "workloads").iterdir())
    parser.add_argument("--workloads", nargs="+", choices=workloads, default=workloads)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--scale", type=float, default=1, help="of the counts in calls, growth and forks")
    settings = parser.parse_args()
    if settings.runs < 1:
        parser.error("--runs is at least 1")

    ways = all_ways(str(settings.heapguard.resolve()))
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            [way for way in ways if way.key not in settings.without],
            [HERE / "workloads" / name for name in settings.workloads],
            settings.runs,
            settings.scale,
            Path(scratch),
        )
        for table in settings.tables:
            TABLES[table](bench)


if __name__ == "__main__":
    main()
