package shatter.driver;

import java.io.Serializable;

/**
 * What all subproblems of one attempt have in common.
 *
 * @param norm the 2-norm of the whole matrix: every error is judged beside it
 * @param careful whether each invariant subspace is refined to rounding error. A shattered matrix
 *     needs that, and so does any result that cannot be polished afterwards
 */
public record Problem(double norm, boolean hermitian, boolean careful) implements Serializable {}
