"""Given a certificate, how much longer do 100,000 rows take to audit than 10,000?

The rows are rounded vectors in a CSV file: a quarter are nondominated points, the rest lie a
little behind or beyond one. The time is that of reading, judging and making the JSON, in CPU
seconds; checking the certificate, which costs the same for both, is left out.
"""

import argparse
import json
import random
import tempfile
import time
from pathlib import Path

import moilfp_verify as moilfp


def write_claims(path, proof, count):
    chance, points = random.Random(0), [solution.values for solution in proof.solutions]
    with path.open("w", encoding="utf-8") as file:
        print(*proof.problem.objective_names, sep=",", file=file)
        for _ in range(count):
            spread = chance.choice([0, 0.02, 0.02, 0.02])
            row = (float(v) * (1 + spread * chance.uniform(-1, 0.5)) for v in chance.choice(points))
            print(*(f"{value:.6f}" for value in row), sep=",", file=file)


def seconds_to_audit(proof, path):
    started = time.process_time()
    json.dumps(moilfp.audit(proof.problem, path, certificate=proof).to_json())
    return time.process_time() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificate", nargs="?", help="default: solve a random problem")
    parser.add_argument("--repeats", type=int, default=3, help="the least time counts")
    parser.add_argument("--rows", type=int, default=10_000, help="the smaller number of rows")
    arguments = parser.parse_args()
    sizes = arguments.rows, 10 * arguments.rows
    if arguments.certificate:
        proof = moilfp.load(arguments.certificate)
    else:
        problem = moilfp.generate(30, 2, 50, objectives=4, binary=True, seed=1)
        proof = moilfp.solve(problem, one_per_point=True)
    print(f"{len(proof.solutions):,} solutions, {len(proof.problem.objectives)} objectives")
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{count}.csv") for count in sizes]
        for path, count in zip(paths, sizes, strict=True):
            write_claims(path, proof, count)
        rounds = [[seconds_to_audit(proof, p) for p in paths] for _ in range(arguments.repeats)]
    small, large = map(min, zip(*rounds, strict=True))
    print(f"{sizes[0]:,} rows: {small:.2f} s; {sizes[1]:,} rows: {large:.2f} s")
    print(f"ratio: {large / small:.1f}")


if __name__ == "__main__":
    main()
