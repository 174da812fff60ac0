"""Prints the sensitive matrices of docs/accuracy.md, and draws docs/images/lattice.svg.

The true eigenvalues are the roots of the exact characteristic polynomial.
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import flint
import numpy as np
import scipy.linalg as la
from scipy.optimize import linear_sum_assignment

Array = Any
DOCS = Path(__file__).resolve().parent
DIGITS = 16
LATTICE = "A lattice with longer hops"


def banded(n: int, lowest: int, entries: list[float]) -> Array:
    return sum(entry * np.eye(n, k=lowest + k) for k, entry in enumerate(entries))


def mixed(a: Array) -> Array:
    """Rotated by a Hadamard matrix, which rounds nothing and leaves no zero to use."""
    h = la.hadamard(len(a)) * np.random.default_rng(1).choice([-1, 1], len(a))
    return h @ a @ h.T / len(a)


def samples() -> Iterator[tuple[str, Array]]:
    yield "Grcar", banded(200, -1, [-1, 1, 1, 1, 1])
    yield LATTICE, banded(200, -2, [0.125, 0.5, 0, 2, -0.5, 1])
    yield "Frank", np.triu(np.minimum.outer(*[np.arange(50.0, 0, -1)] * 2), -1)
    yield "Convection, rotated", mixed(banded(64, -1, [1.75, -2, 0.25]))
    chains = np.diag(np.arange(32) // 4 * 1.0) + np.diag(np.resize([1, 1, 1, 0], 31), 1)
    yield "Jordan blocks of four, rotated", mixed(chains)


def exact(a: Array) -> list[Any]:
    entries = [[flint.fmpq(*Fraction(x).as_integer_ratio()) for x in row] for row in a]
    roots: Any = flint.fmpq_mat(entries).charpoly().numer().complex_roots()
    return [root for root, times in roots for _ in range(times)]


def error(found: list[Any], true: list[Any]) -> float:
    """The worst error over the spectral radius, when the two sets are paired one to one."""
    gaps = np.array([[float(abs(z - w).mid()) for w in true] for z in found])
    return float(gaps[linear_sum_assignment(gaps**0.5)].max() / max(abs(complex(w)) for w in true))


def arb_bits(a: Array, true: list[Any]) -> int:
    """The least multiple of 64 with which Arb's QR algorithm gets as many digits."""
    for bits in range(128, 1024, 64):
        with flint.ctx.workprec(bits):
            found = flint.acb_mat(a.tolist()).eig(algorithm="approx")
        if error(found, true) <= 10.0**-DIGITS:
            return bits
    raise ArithmeticError("Arb needs more than 1024 bits")


def draw(doubles: Array, ours: Array) -> None:
    both = np.r_[doubles, ours]
    left, top, scale = both.real.min(), both.imag.max(), 400 / np.ptp(both.imag)
    width = np.ptp(both.real) * scale + 40
    parts = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * width:.0f} 470" width="640"'
            ' font-family="sans-serif" font-size="18">'
        ),
        '<rect width="100%" height="100%" fill="#fff"/>',
    ]
    panels = (("In doubles, by LAPACK", doubles, "#c44e00"), ("With --digits 16", ours, "#1f5fa8"))
    for k, (title, values, colour) in enumerate(panels):
        parts.append(f'<g transform="translate({k * width + 20:.0f} 50)" fill="{colour}">')
        parts.append(f'<text y="-24">{title}</text>')
        for z in values:
            x, y = (z.real - left) * scale, (top - z.imag) * scale
            parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5"/>')
        parts.append("</g>")
    (DOCS / "images/lattice.svg").write_text("".join(parts) + "</svg>\n")


def row(name: str, a: Array, folder: Path) -> str:
    np.save(folder / "a.npy", a)
    words = [DOCS.parent / "bin/shatter", "eigvals", folder / "a.npy", "--digits", DIGITS]
    words += ["-o", folder / "result", "--overwrite"]
    subprocess.run([str(word) for word in words], check=True, capture_output=True)
    table = [line.split(",") for line in (folder / "result/eigenvalues.csv").read_text().split()]
    ours = [flint.acb(flint.arb(line[0]).mid(), flint.arb(line[1]).mid()) for line in table[1:]]
    report = json.loads((folder / "result/report.json").read_text())
    true, doubles = exact(a), la.eigvals(a)
    if name == LATTICE:
        draw(doubles, np.array([complex(z) for z in ours]))
    estimate = max(float(line[3]) for line in table[1:]) / report["spectralRadius"]
    errors = [error([flint.acb(z) for z in doubles], true), error(ours, true), estimate]
    cells = [name, len(a), *(f"{e:.0e}" if e > 1e-100 else "0" for e in errors)]
    cells += [report["rounds"], report["bits"], arb_bits(a, true)]
    return "| " + " | ".join(map(str, cells)) + " |"


if __name__ == "__main__":
    flint.ctx.prec = 600
    print("| Matrix | n | LAPACK | `--digits 16` | Largest estimate | Rounds | Bits | Arb's bits |")
    print("|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for sample in samples():
            print(row(*sample, Path(scratch)), flush=True)
