"""Measures fecsim against its speed and memory targets, and prints Markdown tables."""

import argparse
import json
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from measure import Measurement, run_aff3ct, run_fecsim
from workloads import WORKLOADS


@dataclass(frozen=True)
class Setup:
    build: Path
    aff3ct: Optional[Path]
    seconds: int
    repeats: int
    only: list[str]

    def fecsim(self, flags: list[str], threads: int = 1) -> Measurement:
        return run_fecsim(self.build / "fecsim", [*flags, "--threads", str(threads)])

    def timed(self, flags: list[str], threads: int = 1) -> Measurement:
        return self.best(lambda: self.fecsim([*flags, f"--max-seconds={self.seconds}"], threads))

    def best(self, measure: Callable[[], Measurement]) -> Measurement:
        return max((measure() for _ in range(self.repeats)), key=lambda run: run.frames_per_second)

    def wants(self, *names: str) -> bool:
        return not self.only or any(name in self.only for name in names)


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def point(codec: str, channel: str) -> list[str]:
    return ["--codec", codec, "--channel", channel]


def simulations(setup: Setup) -> None:
    print_head("Workload", "Frames/s", "AFF3CT frames/s", "Ratio", "Target", "Message error rate",
               "AFF3CT's", "Peak MB")
    for workload in WORKLOADS:
        if not setup.wants("simulations", workload.name):
            continue
        ours = setup.timed(workload.flags())
        speed = ratio = errors = "-"
        if (program := setup.aff3ct) is not None:
            peer = setup.best(lambda: run_aff3ct(Path(str(program)), workload.peer_settings.split(),
                                                 workload.message_bits, setup.seconds))
            speed, errors = f"{peer.frames_per_second:.2e}", f"{peer.message_error_rate:.2e}"
            ratio = f"{ours.frames_per_second / peer.frames_per_second:.1f}x"
        print_row(workload.name, f"{ours.frames_per_second:.2e}", speed, ratio,
                  f"{workload.target}x", f"{ours.message_error_rate:.2e}", errors,
                  f"{ours.peak_megabytes:.0f}")


def decoders(setup: Setup) -> None:
    """Benchmarks are named comparison/subject, and come in pairs."""
    report = subprocess.check_output(
        [str(setup.build / "benchmarks/decoders"), "--benchmark_format=json"], text=True)
    runs = json.loads(report)["benchmarks"]
    print_head("Decoder alone", "Subject", "ns/word", "Against", "ns/word", "Speed ratio")
    for ours, other in zip(runs[::2], runs[1::2]):
        comparison, subject = ours["name"].split("/", 1)
        print_row(comparison, f"`{subject}`", f"{1e9 / ours['items_per_second']:.1f}",
                  f"`{other['name'].split('/', 1)[1]}`", f"{1e9 / other['items_per_second']:.1f}",
                  f"{ours['items_per_second'] / other['items_per_second']:.2f}x")


def ranks(setup: Setup, flags: list[str], alone: float) -> None:
    launcher = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader",
                "--mca", "oob_tcp_if_include", "lo", "-np", "2")
    flags = [*flags, "--threads=1", f"--max-seconds={setup.seconds}"]
    two = setup.best(lambda: run_fecsim(setup.build / "fecsim", flags, launcher))
    print_row("Two MPI ranks against one", f"{two.frames_per_second / alone:.2f}x", "1.8x")
    dealing = subprocess.run([*launcher, str(setup.build / "benchmarks/dealing")], check=False,
                             capture_output=True, text=True)
    if dealing.returncode == 0:
        print_row("Processor time at rank 0 for each chunk of another rank",
                  dealing.stdout.strip(), "-")


def scaling(setup: Setup) -> None:
    print_head("Scaling", "Measured", "Target")
    flags = point("bch(255,239)", "awgn(ebn0=7)")
    one, two = (setup.timed(flags, threads).frames_per_second for threads in (1, 2))
    print_row("Two threads against one", f"{two / one:.2f}x", "1.85x")

    if shutil.which("mpirun"):
        ranks(setup, flags, one)

    block, long = (setup.timed(point(codec, "bsc(p=1e-3)"))
                   for codec in ("block-ldpc(m=5, wr=8)", "bch(1023,1003)"))
    ratio = block.frames_per_second * block.n / (long.frames_per_second * long.n)
    print_row("Channel errors per second, `block-ldpc(m=5, wr=8)` against `bch(1023,1003)`",
              f"{ratio:.2f}x", "0.5x")

    first = setup.fecsim([*point("bch(n=65535, t=12)", "bsc(p=1e-4)"), "--max-frames=1"])
    print_row("Start to first frame, `bch(n=65535, t=12)`", f"{first.wall_seconds:.2f} s", "1 s")

    few, many = (setup.fecsim([*point("hamming(7,4)", f"bsc(log(0.1, 0.01, {count}))"),
                               "--max-frames=1000"]) for count in (1000, 10000))
    print_row("10,000 points against 1,000: time", f"{many.wall_seconds / few.wall_seconds:.1f}x",
              "at most 12x")
    print_row("10,000 points against 1,000: memory",
              f"{many.peak_megabytes / few.peak_megabytes:.1f}x", "at most 12x")


def main() -> None:
    names = [workload.name for workload in WORKLOADS]
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--aff3ct", type=Path, help="an AFF3CT executable to run beside fecsim")
    parser.add_argument("--seconds", type=int, default=2, help="length of each run")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the best of")
    parser.add_argument("--only", action="append", default=[], help="a table or a workload",
                        choices=["simulations", "decoders", "scaling", *names])
    setup = Setup(**vars(parser.parse_args()))
    if setup.wants("simulations", *names):
        simulations(setup)
    if setup.wants("decoders"):
        decoders(setup)
    if setup.wants("scaling"):
        scaling(setup)


if __name__ == "__main__":
    main()
