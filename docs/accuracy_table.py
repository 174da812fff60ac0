"""Prints the table of docs/accuracy.md: Shatter's backward error beside LAPACK's, both by NumPy."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

SHATTER = str(Path(__file__).resolve().parent.parent / "bin" / "shatter")
NAMES = "ginibre gaussian hermitian markov jordan grcar convection toeplitz frank".split()
SIZE = 300


def backward_error(a: np.ndarray, values: np.ndarray, vectors: np.ndarray) -> float:
    try:
        error = np.linalg.solve(vectors.T, (a @ vectors - vectors * values).T)
        return float(np.linalg.norm(error, 2) / np.linalg.norm(a, 2))
    except np.linalg.LinAlgError:
        return float("inf")


def row(name: str, folder: Path) -> str:
    source, result = folder / f"{name}.npy", folder / name
    for words in (
        ["generate", name, SIZE, source],
        ["eig", source, "-o", result, "--leaf-size", SIZE // 4, "--block-size", SIZE],
    ):
        subprocess.run([SHATTER, *map(str, words)], check=True, capture_output=True)
    a = np.load(source)
    table = np.loadtxt(result / "eigenvalues.csv", delimiter=",", skiprows=1)
    ours = backward_error(a, table[:, 0] + 1j * table[:, 1], np.load(result / "eigenvectors.npy"))
    report = json.loads((result / "report.json").read_text())
    figures = [backward_error(a, *np.linalg.eig(a)), ours, report["backwardError"]]
    figures += [report["perturbation"], report["eigenvectorCondition"]]
    return f"| `{name}` | " + " | ".join(f"{x:.1e}" if x else "0" for x in figures) + " |"


if __name__ == "__main__":
    print("| Matrix | LAPACK | Shatter | As reported | γ | κ(V) |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for matrix in NAMES:
            print(row(matrix, Path(scratch)), flush=True)
