package shatter.blockmatrix.kernel;

import java.util.List;

/** One summand of an operand: the block that starts here, times a weight. */
record Term(int row, int column, double weight) {
  /** A multiple of a whole matrix. */
  static List<Term> whole(double weight) {
    return List.of(new Term(0, 0, weight));
  }

  static List<Term> moved(List<Term> terms, int down, int across) {
    return terms.stream().map(t -> new Term(t.row + down, t.column + across, t.weight)).toList();
  }

  Term transposed() {
    return new Term(column, row, weight);
  }
}
