"""Measures fecsim against its speed and memory targets, and prints Markdown tables."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from matrices import write_random_regular
from measure import (
    Measurement,
    print_head,
    print_row,
    run_aff3ct,
    run_fecsim,
    share_outside,
    time_info,
)
from workloads import WORKLOADS, Workload, like_for_like


@dataclass(frozen=True)
class Setup:
    build: Path
    aff3ct: Path | None
    aff3ct_avx2: Path | None
    matrices: Path
    python: Path
    seconds: int
    repeats: int
    only: list[str]

    def fecsim(self, flags: list[str], threads: int = 1, simd: str = "") -> Measurement:
        launcher = ("env", f"FECSIM_SIMD={simd}") if simd else ()
        return run_fecsim(self.build / "fecsim", [*flags, "--threads", str(threads)], launcher)

    def timed(self, flags: list[str], simd: str = "") -> Measurement:
        flags = [*flags, f"--max-seconds={self.seconds}"]
        runs = (self.fecsim(flags, simd=simd) for _ in range(self.repeats))
        return max(runs, key=lambda run: run.frames_per_second)

    def median(self, measure_ratio: Callable[[], float]) -> str:
        return f"{statistics.median(measure_ratio() for _ in range(self.repeats)):.2f}x"

    def wants(self, *names: str) -> bool:
        return not self.only or any(name in self.only for name in names)


def point(codec: str, channel: str) -> list[str]:
    return ["--codec", codec, "--channel", channel]


def side_by_side(
    setup: Setup, workload: Workload, peer: Path | None, simd: str = ""
) -> tuple[Measurement, Measurement | None]:
    """The pair of runs with the median ratio: a slow spell of the machine may fall on either."""
    flags = workload.with_matrices(setup.matrices).flags()
    if peer is None:
        return setup.timed(flags, simd=simd), None
    peer_flags = workload.peer_flags(setup.matrices)
    turns = [
        (
            setup.fecsim([*flags, f"--max-seconds={setup.seconds}"], simd=simd),
            run_aff3ct(peer, peer_flags, workload.message_bits, setup.seconds),
        )
        for _ in range(setup.repeats)
    ]
    turns.sort(key=lambda pair: pair[0].frames_per_second / pair[1].frames_per_second)
    return turns[(len(turns) - 1) // 2]


def ratio(ours: Measurement, peer: Measurement | None, target: float = 0) -> str:
    """In bold if it misses the target."""
    if peer is None:
        return "-"
    times = ours.frames_per_second / peer.frames_per_second
    text = f"{times:.{0 if times >= 30 else 1}f}x"
    return text if times >= target else f"**{text}**"


def simulate(setup: Setup, workload: Workload) -> tuple[list[str], list[str]]:
    """Its row of each table."""
    ours, peer = side_by_side(setup, workload, setup.aff3ct)
    with_avx2 = when_alike = "-"
    if setup.aff3ct_avx2 is not None:
        with_avx2 = ratio(
            *side_by_side(setup, workload, setup.aff3ct_avx2, "avx2"), workload.target
        )
    if setup.aff3ct is not None:
        alike = like_for_like(workload)
        when_alike = ratio(
            *((ours, peer) if alike == workload else side_by_side(setup, alike, setup.aff3ct))
        )
    codec = workload.with_matrices(setup.matrices).codec
    floor = float(
        subprocess.check_output(
            [setup.build / "benchmarks/noise", codec, workload.channel, workload.method]
        )
    )
    return (
        [
            workload.name,
            f"{ours.frames_per_second:.2e}",
            f"{peer.frames_per_second:.2e}" if peer else "-",
            f"{workload.target}x",
            ratio(ours, peer, workload.target),
            with_avx2,
            when_alike,
        ],
        [
            workload.name,
            f"{floor / ours.frames_per_second:.1f}x",
            f"{ours.message_error_rate:.2e}",
            f"{peer.message_error_rate:.2e}" if peer else "-",
            f"{ours.peak_megabytes:.0f}",
        ],
    )


def simulations(setup: Setup) -> None:
    print_head("Workload", "Frames/s", "AFF3CT", "Target", "Ratio", "Both AVX2", "Like for like")
    details = []
    for workload in WORKLOADS:
        if not setup.wants("simulations", workload.name):
            continue
        if workload.matrix and not (setup.matrices / workload.matrix).exists():
            print_row(workload.name, f"skipped: --matrices has no {workload.matrix}")
            continue
        ratios, detail = simulate(setup, workload)
        print_row(*ratios)
        details.append(detail)
    print_head("Workload", "Over the floor", "Message error rate", "AFF3CT's", "Peak MB")
    for detail in details:
        print_row(*detail)


def decoders(setup: Setup) -> None:
    """Benchmarks are named comparison/subject, and come in pairs."""
    report = subprocess.check_output(
        [str(setup.build / "benchmarks/decoders"), "--benchmark_format=json"], text=True
    )
    runs = json.loads(report)["benchmarks"]
    print_head("Decoder alone", "Subject", "ns/word", "Against", "ns/word", "Speed ratio")
    for ours, other in zip(runs[::2], runs[1::2], strict=True):
        comparison, subject = ours["name"].split("/", 1)
        print_row(
            comparison,
            f"`{subject}`",
            f"{1e9 / ours['items_per_second']:.1f}",
            f"`{other['name'].split('/', 1)[1]}`",
            f"{1e9 / other['items_per_second']:.1f}",
            f"{ours['items_per_second'] / other['items_per_second']:.2f}x",
        )


def ranks(setup: Setup, flags: list[str]) -> None:
    launcher = (
        "mpirun",
        "--allow-run-as-root",
        "--oversubscribe",
        "--mca",
        "btl",
        "self,vader",
        "--mca",
        "oob_tcp_if_include",
        "lo",
        "-np",
    )

    def run(count: int, *more: str) -> Measurement:
        return run_fecsim(setup.build / "fecsim", [*more, "--threads=1"], (*launcher, str(count)))

    timed = [*flags, f"--max-seconds={setup.seconds}"]
    print_row(
        "Two MPI ranks against one",
        setup.median(lambda: run(2, *timed).frames_per_second / run(1, *timed).frames_per_second),
        "1.8x",
    )
    sweep = [*point("bch(255,239)", "awgn(ebn0=5:0.01:6.99)"), "--max-frames=5e6"]
    print_row(
        "The same for 200 short points, from start to end",
        setup.median(lambda: run(1, *sweep).wall_seconds / run(2, *sweep).wall_seconds),
        "1.7x",
    )
    dealing = subprocess.run(
        [*launcher, "2", str(setup.build / "benchmarks/dealing")],
        check=False,
        capture_output=True,
        text=True,
    )
    if dealing.returncode == 0:
        print_row(
            "Processor time at rank 0 for each chunk of another rank", dealing.stdout.strip(), "-"
        )


def stages(setup: Setup) -> None:
    decoders_and_noise = "Viterbi|ByteDecoder|gaussian|generate_bits|take_signs"
    for codec, channel in (("dvb-s", "awgn(3.5)"), ("ccsds", "awgn(2.3)")):
        flags = [*point(codec, channel), "--threads=1", f"--max-seconds={setup.seconds + 1}"]
        share = share_outside(setup.build / "fecsim", flags, decoders_and_noise)
        print_row(
            f"Share of `{codec}` outside its decoders and the noise", f"{share:.0%}", "under 20%"
        )


def scaling(setup: Setup) -> None:
    print_head("Scaling", "Measured", "Target")
    flags = point("bch(255,239)", "awgn(ebn0=7)")

    def speed(threads: int) -> float:
        return setup.fecsim([*flags, f"--max-seconds={setup.seconds}"], threads).frames_per_second

    print_row("Two threads against one", setup.median(lambda: speed(2) / speed(1)), "1.85x")

    if shutil.which("mpirun"):
        ranks(setup, flags)

    short, long = (setup.fecsim([*flags, f"--max-frames={count}"]) for count in (1e6, 1e9))
    print_row(
        "Peak memory, 10^9 frames against 10^6",
        f"{long.peak_megabytes:.0f} MB against {short.peak_megabytes:.0f}",
        "flat",
    )

    block, long = (
        setup.timed(point(codec, "bsc(p=1e-3)"))
        for codec in ("block-ldpc(m=5, wr=8)", "bch(1023,1003)")
    )
    ratio = block.frames_per_second * block.n / (long.frames_per_second * long.n)
    print_row(
        "Channel errors per second, `block-ldpc(m=5, wr=8)` against `bch(1023,1003)`",
        f"{ratio:.2f}x",
        "0.5x",
    )

    if shutil.which("perf"):
        stages(setup)

    with tempfile.TemporaryDirectory() as folder:
        matrix = write_random_regular(Path(folder), 64800)
        named = ("bch(n=65535, t=12)", "nr-ldpc(8448, 16896)", "dvb-s2(3/4)")
        for name, codec in [
            *((f"`{spec}`", spec) for spec in named),
            ("a random (3,6) LDPC code with n = 64800", f"ldpc('{matrix}')"),
        ]:
            first = setup.fecsim([*point(codec, "awgn(ebn0=8)"), "--max-frames=1"])
            print_row(f"Start to first frame, {name}", f"{first.wall_seconds:.2f} s", "1 s")
        for name, codec in [("`ccsds`", "ccsds"), ("that LDPC code", f"ldpc('{matrix}')")]:
            print_row(
                f"`info` of {name}", f"{time_info(setup.build / 'fecsim', codec):.2f} s", "2 s"
            )

    few, many = (
        setup.fecsim([*point("hamming(7,4)", f"bsc(log(0.1, 0.01, {count}))"), "--max-frames=1000"])
        for count in (1000, 10000)
    )
    print_row(
        "10,000 points against 1,000: time",
        f"{many.wall_seconds / few.wall_seconds:.1f}x",
        "at most 12x",
    )
    print_row(
        "10,000 points against 1,000: memory",
        f"{many.peak_megabytes / few.peak_megabytes:.1f}x",
        "at most 12x",
    )


def from_python(setup: Setup) -> None:
    script = Path(__file__).with_name("from_python.py")
    subprocess.run(
        [setup.python, script, setup.build / "fecsim", str(setup.repeats)],
        env={**os.environ, "PYTHONPATH": str(setup.build / "python"), "NUMBA_NUM_THREADS": "1"},
        check=True,
    )


def main() -> None:
    names = [workload.name for workload in WORKLOADS]
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--aff3ct", type=Path, help="an AFF3CT executable to run beside fecsim")
    parser.add_argument(
        "--aff3ct-avx2", type=Path, help="an AVX2 build of it, to run beside fecsim with AVX2"
    )
    parser.add_argument(
        "--matrices",
        type=Path,
        default=Path(__file__).resolve().parents[2] / "shared/matrices",
        help="a folder with the LDPC matrices that workloads.py names",
    )
    parser.add_argument("--python", type=Path, help="a Python with Sionna, for its columns")
    parser.add_argument("--seconds", type=int, default=2, help="length of each run")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each measurement")
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        help="a table or a workload",
        choices=["simulations", "decoders", "scaling", "python", *names],
    )
    setup = Setup(**vars(parser.parse_args()))
    if setup.wants("simulations", *names):
        simulations(setup)
    if setup.wants("decoders"):
        decoders(setup)
    if setup.wants("scaling"):
        scaling(setup)
    if setup.wants("python"):
        from_python(setup)


if __name__ == "__main__":
    main()
