"""Times one simulation, by fecsim or by AFF3CT, and prints rows of Markdown."""

import json
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Measurement:
    frames_per_second: float
    message_error_rate: float
    n: int = 0
    peak_megabytes: float = 0
    wall_seconds: float = 0


def run_fecsim(program: Path, flags: list[str], launcher: tuple[str, ...] = ()) -> Measurement:
    """Runs an experiment, and reports on its first point."""
    with tempfile.TemporaryDirectory() as folder:
        output = f"{folder}/results.h5"
        start = time.monotonic()
        with subprocess.Popen(
            [*launcher, str(program), "run", *flags, "-o", output],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        ) as child:
            assert child.stderr is not None
            log = child.stderr.read().decode()
            _, status, usage = os.wait4(child.pid, 0)
        wall_seconds = time.monotonic() - start
        if status != 0:
            raise RuntimeError(f"fecsim failed: {log}")
        record = json.loads(subprocess.check_output([program, "show", output, "--format=json"]))[0]
    return Measurement(
        record["frames"] / record["seconds"],
        record["message_error_rate"],
        record["n"],
        usage.ru_maxrss / 1024,
        wall_seconds,
    )


def share_outside(program: Path, flags: list[str], functions: str) -> float:
    """The share of a run's time, past its start, in functions that do not match. It needs perf."""
    with tempfile.TemporaryDirectory() as folder:
        samples = f"{folder}/perf.data"
        record = ("perf", "record", "--event=cpu-clock", "--delay=300", "--output", samples)
        run_fecsim(program, flags, record)
        report = subprocess.check_output(
            ["perf", "report", "--input", samples, "--stdio", "--sort=symbol"], text=True
        )
    shares = re.findall(rf"^ *([\d.]+)%.*(?:{functions})", report, re.MULTILINE)
    return 1 - sum(map(float, shares)) / 100


def time_info(program: Path, codec: str) -> float:
    start = time.monotonic()
    subprocess.run([program, "info", codec], capture_output=True, check=True)
    return time.monotonic() - start


def run_aff3ct(program: Path, settings: list[str], message_bits: int, seconds: int) -> Measurement:
    """Takes the speed from AFF3CT's own throughput column, which leaves out its start-up."""
    report = subprocess.check_output(
        [
            str(program),
            *settings,
            "-t",
            "1",
            "--chn-implem",
            "FAST",
            "-e",
            "2000000000",
            "--sim-stop-time",
            str(seconds),
            "--ter-freq",
            "0",
        ],
        text=True,
    )
    row = [line for line in report.splitlines() if line.strip() and not line.startswith("#")][-1]
    _, errors, speed = ([cell.strip() for cell in part.split("|")] for part in row.split("||"))
    return Measurement(float(speed[0]) * 1e6 / message_bits, float(errors[-1]))


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
