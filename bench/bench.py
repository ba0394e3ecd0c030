"""Compares heapguard with glibc, AddressSanitizer and Valgrind, and prints Markdown tables."""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

sys.dont_write_bytecode = True
from ways import Run, Way, all_ways, measure  # noqa: E402

HERE = Path(__file__).resolve().parent
PAIRS_BY_SIZE = {16: 1_000_000, 256: 1_000_000, 4096: 200_000, 65536: 20_000, 1 << 20: 2_000}
THREAD_COUNTS = [1, 2, 4]
GROWTH = {"blocks": "blocks, leak scan included", "reallocs": "one-byte reallocs"}
GROWTH_START = 200_000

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


def compare_workloads(bench: Bench) -> None:
    keys = [way.key for way in bench.ways[1:]]
    caption = f"Time and peak memory as multiples of glibc's; medians of {bench.runs}."
    print_head(caption, "Workload", "glibc", *bench.titles(keys))
    rows: dict[Path, dict[str, Ratio]] = {}
    for workload in bench.workloads:
        runs = bench.repeat(bench.commands(workload, "-O0"))
        plain = runs["glibc"]
        for key, own in runs.items():
            if any(run.output != plain[0].output for run in own):
                sys.exit(f"{workload.name} prints something else under {key}")
        row = rows[workload] = {key: ratio_of(own, plain) for key, own in runs.items()}
        base = f"{median(run.seconds for run in plain):.3f} s, {plain[0].kilobytes / 1024:.0f} MiB"
        print_row(workload.name, base, *(ratio_cell(row.get(key)) for key in keys))
    in_c = [row for workload, row in rows.items() if workload.suffix == ".c"]
    for title, chosen in ("all", list(rows.values())), ("C", in_c):
        cells = (ratio_cell(mean_of(chosen, key)) for key in keys)
        print_row(f"**Geometric mean, {title}**", "", *cells)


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


TABLES = {"workloads": compare_workloads, "calls": compare_calls, "growth": compare_growth}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--heapguard", type=Path, default=HERE.parent / "build/bin/heapguard")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--without", nargs="+", choices=["cc", "asan", "valgrind"], default=[])
    workloads = sorted(path.name for path in (HERE / "workloads").iterdir())
    parser.add_argument("--workloads", nargs="+", choices=workloads, default=workloads)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--scale", type=float, default=1, help="of the counts in calls and growth")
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
