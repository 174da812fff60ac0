package shatter.blockmatrix.kernel;

import java.util.List;

/** One summand of an operand: the block that starts here, times a weight. */
record Term(int row, int column, double weight) {
  /** A matrix as it is. */
  static final List<Term> WHOLE = List.of(new Term(0, 0, 1));

  static List<Term> moved(List<Term> terms, int down, int across) {
    return terms.stream().map(t -> new Term(t.row + down, t.column + across, t.weight)).toList();
  }

  Term transposed() {
    return new Term(column, row, weight);
  }
}
