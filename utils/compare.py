#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Sets ris-solve beside the best-known results of the benchmarks, and beside a peer in scipy."""

import os
import statistics
import sys
import tempfile
from pathlib import Path

from ristools import Mistake, environment

SEARCH_STARTS = 256  # of the method fast, for --search
SEARCH_PEER_STARTS = 8
QUICK_PEER_SNAPSHOTS = 2


def search(solver: Path, folder: Path) -> None:
    """Prints best-known.tsv anew. A value never falls."""
    from ristools import benchmarks, comparison

    print("case\tobjective\tpower\tbits\tbest_known")
    for benchmark in benchmarks.read():
        compared = comparison.Comparison(benchmark, folder)
        best = compared.solve(solver, f"--starts={SEARCH_STARTS}")[0]
        for seed in range(0 if benchmark.bits else SEARCH_PEER_STARTS):
            best = best.clip(min=compared.solve_by_peer(seed)[0])
        print(benchmark.case, benchmark.objective, benchmark.power, benchmark.bits,
              f"{max(best.mean(), benchmark.best_known):.5f}", sep="\t", flush=True)


def compare(solver: Path, folder: Path, options: list[str], peer: bool, quick: bool) -> None:
    from ristools import benchmarks, comparison

    shares, ratios = [], []
    print(f"{'case':15} {'objective':9} {'power':11} bits {'value':>8} {'of best':>8} {'ms':>8}"
          + (f" {'peer':>8} {'peer ms':>8} {'ratio':>6}" if peer else ""))
    for benchmark in benchmarks.read():
        compared = comparison.Comparison(benchmark, folder)
        line = (f"{benchmark.case:15} {benchmark.objective:9} {benchmark.power:11}"
                f" {benchmark.bits:4}")
        try:
            values, seconds = compared.solve(solver, *options, repeats=5 if peer else 1)
        except Mistake as refusal:
            if " is made for " not in str(refusal):
                raise
            print(line, "the method was not made for this")
            continue
        shares.append(values.mean() / benchmark.best_known)
        line += f" {values.mean():8.4f} {shares[-1]:8.2%} {1e3 * seconds.mean():8.3f}"
        if peer and not benchmark.bits:
            theirs, their_seconds = compared.solve_by_peer(
                snapshots=QUICK_PEER_SNAPSHOTS if quick else None)
            ratios.append(their_seconds.sum() / seconds[:len(theirs)].sum())
            line += (f" {theirs.sum() / values[:len(theirs)].sum():8.2%}"
                     f" {1e3 * their_seconds.mean():8.1f} {ratios[-1]:6.0f}")
        print(line, flush=True)
    print(f"Of the best known: least {min(shares):.2%}, mean {statistics.mean(shares):.2%}")
    if ratios:
        print(f"Times faster than the peer: least {min(ratios):.0f},"
              f" geometric mean {statistics.geometric_mean(ratios):.0f}")


def main() -> int:
    parser = environment.Parser(description=__doc__)
    parser.add_argument("--method", default="fast")
    parser.add_argument("--starts", type=int, default=1)
    parser.add_argument("--quick", action="store_true",
                        help=f"the peer solves only {QUICK_PEER_SNAPSHOTS} snapshots of each case")
    parser.add_argument("--no-peer", dest="peer", action="store_false", help="compare quality only")
    parser.add_argument("--write", type=Path, metavar="DIR", help="keep the problem files there")
    parser.add_argument("--search", action="store_true",
                        help="look for better best-known values, and print their table")
    parser.add_argument("--data", type=Path, help="not used: the benchmarks are drawn from seeds")
    arguments = parser.parse_args()
    if arguments.data:
        print("ris: --data has no effect, since the benchmarks are drawn from seeds; for files of"
              " your own, use ris-bench --input", file=sys.stderr)
    environment.install("python3-scipy")
    solver = environment.build("ris-solve") / "ris-solve"
    # The peer gets one thread, as ris-solve does, and OpenBLAS's best kernels.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ.pop("OPENBLAS_CORETYPE", None)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.write or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if arguments.search:
            search(solver, folder)
        else:
            options = [f"--method={arguments.method}", f"--starts={arguments.starts}"]
            compare(solver, folder, options, arguments.peer, arguments.quick)
    return 0


if __name__ == "__main__":
    environment.run_script(main)
