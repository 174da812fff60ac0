package shatter.driver.run;

import java.util.List;
import shatter.blockmatrix.BadInputException;
import shatter.driver.verdict.Text;
import shatter.formats.MatrixSource;
import shatter.formats.OpenedFile;
import shatter.formats.ReadOptions;

/** What an operation needs of its matrices' shapes. */
public enum Demand {
  ANY,
  /** One square matrix, or the two of a pencil. */
  SQUARE,
  /** Two factors that conform. */
  PRODUCT;

  /**
   * Finds the shapes of one or two matrices. Two files of nodes get one numbering.
   *
   * @throws BadInputException if a file cannot be read, or the shapes do not meet this demand
   */
  public List<Input> open(Host host, List<Source> sources) {
    List<Input> inputs;
    if (sources.size() == 2
        && sources.get(0) instanceof Source.Unopened a
        && sources.get(1) instanceof Source.Unopened b) {
      List<MatrixSource> pair = detect(host, a).with(detect(host, b));
      inputs = List.of(Input.of(a.typed(), pair.get(0)), Input.of(b.typed(), pair.get(1)));
    } else {
      inputs = sources.stream().map(source -> open(host, source)).toList();
    }
    inputs.forEach(host::opened);
    require(inputs.get(0), inputs.get(inputs.size() - 1));
    return inputs;
  }

  private Input open(Host host, Source source) {
    return source instanceof Source.Unopened unopened
        ? Input.of(unopened.typed(), detect(host, unopened).alone())
        : (Input) source;
  }

  /** Where a square matrix is needed, a table that is none may be a list of its entries. */
  private OpenedFile detect(Host host, Source.Unopened source) {
    host.stage("open " + source.typed().orElse("the DataFrame"));
    ReadOptions options = source.options();
    return source.detect(host.context(), this == SQUARE ? options.withSquare() : options);
  }

  private void require(Input first, Input last) {
    String a = first.path().orElse("A");
    String b = last.path().orElse("B");
    int columns = first.shape().columns();
    int rows = last.shape().rows();
    if (this == SQUARE) {
      first.requireSquare();
      last.requireSquare();
    }
    if (this == ANY || columns == rows) {
      return;
    }
    throw new BadInputException(
        Text.format(
            this == SQUARE
                ? "%1$s is %2$dx%2$d and %3$s is %4$dx%4$d, but the two matrices of a pencil must have one size"
                : "the shapes do not conform: %s has %d columns, but %s has %d rows",
            a,
            columns,
            b,
            rows));
  }
}
