"""Each call gives what SciPy's does, or meets its defining identity."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import shatter
from numpy.testing import assert_allclose

pytestmark = pytest.mark.usefixtures("spark")

RANDOM = np.random.default_rng(1)
A = RANDOM.standard_normal((12, 12))
TALL = RANDOM.standard_normal((12, 5)) + 1j * RANDOM.standard_normal((12, 5))


def test_eig_unpacks_and_carries_its_errors() -> None:
    result = shatter.eig(A, left=True, block_size=5, tolerance=1e-10)
    w, vl, vr = result
    assert_allclose(A @ vr, vr * w, atol=1e-12)
    assert_allclose(vl.conj().T @ A, w[:, None] * vl.conj().T, atol=1e-12)
    assert_allclose(result.conditions, 1 / abs((vl.conj() * vr).sum(axis=0)))
    distances = abs(w[:, None] - scipy.linalg.eigvals(A)).min(axis=1)
    assert (distances < 2 * result.error_estimates + 1e-13).all()
    assert result.backward_error == result.report["backwardError"] < 1e-12
    assert result[0] is result.values
    assert_allclose(pickle.loads(pickle.dumps(result)).vectors, vr)


def test_eig_without_right_vectors_and_the_sign() -> None:
    w, vl = shatter.eig(A, left=True, right=False)
    assert_allclose(vl.conj().T @ A, w[:, None] * vl.conj().T, atol=1e-12)
    assert_allclose(shatter.eig(A, right=False), w)
    assert_allclose(shatter.sign(A), scipy.linalg.signm(A), atol=1e-10)


def test_svd_selects_the_leading_triplets() -> None:
    a = np.random.default_rng(5).standard_normal((9, 6))
    u, s, vh = shatter.svd(a, select="largest:2")
    assert_allclose(s, scipy.linalg.svdvals(a)[:2])
    assert_allclose(a @ vh.T, u * s, atol=1e-12)
    with pytest.raises(ValueError, match="largest:K"):
        shatter.svdvals(a, select="smallest:2")


def test_unperturbed_gives_a_defective_matrix_its_own_eigenvalues() -> None:
    jordan = 2 * np.eye(6) + np.eye(6, k=1)
    w, v = result = shatter.eig(jordan, unperturbed=True)
    assert w.tolist() == [2] * 6
    assert_allclose(jordan @ v, 2 * v, atol=1e-12)
    assert_allclose(np.linalg.norm(v, axis=0), 1)
    assert np.isnan(result.backward_error)


def test_a_pencil_gives_its_lowest_modes() -> None:
    stiffness, mass = A @ A.T, np.diag(np.arange(1.0, 13))
    w, v = shatter.eig(stiffness, mass, select="smallest:3")
    assert_allclose(w[::-1], scipy.linalg.eigvalsh(stiffness, mass)[:3], atol=1e-12)
    assert_allclose(v.T @ mass @ v, np.eye(3), atol=1e-12)


def test_a_selection_may_be_empty() -> None:
    w, v = shatter.eig(A, select=["re>0", "abs>99"])
    assert (w.shape, v.shape) == ((0,), (12, 0))


def test_eigvals_is_an_array_whose_errors_stay_behind() -> None:
    w = shatter.eigvals([[1, 2], [0, 3]])
    assert w.tolist() == [3, 1]
    assert w.error_estimates.shape == (2,)
    assert type(w + 1) is type(w[::-1]) is np.ndarray
    assert type(w.sum()) is np.complex128


def test_schur_sorts_as_scipy_does() -> None:
    t, q, selected = shatter.schur(A, "complex", sort="lhp")
    assert selected == scipy.linalg.schur(A, sort="lhp")[2] == shatter.count(A, select="re<0")
    assert (t.diagonal()[:selected].real < 0).all()
    assert not np.tril(t, -1).any()
    assert_allclose(q @ t @ q.conj().T, A, atol=1e-12)


def test_factors_of_any_shape() -> None:
    u, s, vh = shatter.svd(TALL)
    assert_allclose(u * s @ vh, TALL, atol=1e-12)
    assert_allclose(shatter.svd(TALL.T, compute_uv=False), scipy.linalg.svdvals(TALL))
    u, r, v = shatter.rurv(TALL)
    assert_allclose(u @ r @ v, TALL, atol=1e-12)


def test_product_and_inverse() -> None:
    solved = shatter.matmul(shatter.inv(A), TALL)
    assert_allclose(solved, scipy.linalg.solve(A, TALL))
    assert solved.residual < 1e-14


def test_the_pseudospectrum_has_a_row_for_each_y() -> None:
    x, y, sigma = result = shatter.pseudospectrum(A, window=(-1, 2, 0, 4), grid=3)
    exact = [[scipy.linalg.svdvals(A - (re + 1j * im) * np.eye(12))[-1] for re in x] for im in y]
    assert_allclose(sigma, exact, rtol=1e-2)
    assert "&lt;svg" in result._repr_html_()


def test_a_notebook_shows_the_summary_and_the_spectrum() -> None:
    for result in (shatter.eig(A), shatter.eigvals(A)):
        assert "12 eigenvalues of a 12x12 real matrix" in result._repr_html_()
        assert "&lt;svg" in result._repr_html_()


def test_digits_come_as_decimals_and_as_terms_of_the_vectors() -> None:
    result = shatter.eig([[0, 2], [1, 0]], digits=25)
    root = result.precise_values[0]
    assert isinstance(root.real, Decimal)
    assert abs(Fraction(root.real) ** 2 - 2) < 3 * root.error_estimate < 1e-25
    assert abs(3 * sum(Fraction(term[1, 0]) for term in result.vector_terms) ** 2 - 1) < 1e-25
    assert result.vector_terms[0] is result.vectors
    for long in (Fraction(1, 3), Decimal("0.1"), 2**53 + 1):
        with pytest.raises(ValueError, match="no doubles"):
            shatter.eigvals([[long]], digits=25)
