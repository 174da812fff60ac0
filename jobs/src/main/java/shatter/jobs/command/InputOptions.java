package shatter.jobs.command;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;
import shatter.blockmatrix.BadInputException;
import shatter.driver.run.Source;
import shatter.formats.ReadOptions;

/** The options of every command that reads a matrix. Each is checked as it is parsed. */
final class InputOptions {
  private ReadOptions options = ReadOptions.defaults();

  @Option(
      names = "--variable",
      order = 100,
      paramLabel = "NAME",
      description =
          "Which array of a file, or file of an archive; Problem.A reaches into a struct. Given twice, A's and then B's.")
  private List<String> variables = new ArrayList<>();

  @Option(
      names = "--hdf5-order",
      order = 101,
      paramLabel = "ORDER",
      description = "How an HDF5 dataset was stored: row (C, Python) or column (Julia, Fortran).")
  void hdf5Order(String order) {
    options = options.withHdf5Order(order);
  }

  @Option(
      names = "--input-format",
      order = 102,
      paramLabel = "FORMAT",
      description = "What text without a banner is: mtx, csv, entries, edges or abaqus.")
  void textFormat(String format) {
    options = options.withTextFormat(format);
  }

  @Option(
      names = "--delimiter",
      order = 103,
      paramLabel = "NAME",
      description = "Between the cells of text: comma, semicolon, tab or space.")
  void delimiter(String name) {
    options = options.withDelimiter(name);
  }

  @Option(
      names = "--decimal",
      order = 104,
      paramLabel = "MARK",
      description = "The decimal mark of text: point or comma.")
  void decimalMark(String mark) {
    options = options.withDecimalMark(mark);
  }

  @Option(
      names = "--skip-lines",
      order = 105,
      paramLabel = "N",
      description = "Lines of text above the numbers; 0 for no header.")
  void skipLines(int count) {
    options = options.withSkipLines(count);
  }

  @Option(
      names = "--index-columns",
      order = 106,
      paramLabel = "N",
      description = "Columns of text left of the numbers; 0 for no index.")
  void indexColumns(int count) {
    options = options.withIndexColumns(count);
  }

  @Option(
      names = "--index-base",
      order = 107,
      paramLabel = "N",
      description = "The number of the first row in a list of entries or of rows: 0 or 1.")
  void indexBase(int base) {
    options = options.withIndexBase(base);
  }

  @Option(
      names = "--symmetric",
      order = 108,
      description =
          "The input holds one triangle of a symmetric matrix, or each edge of an undirected graph once. With =false it is the whole matrix, whatever it looks like.")
  void symmetric(boolean given) {
    options = given ? options.withSymmetric() : options.withoutSymmetry();
  }

  @Option(
      names = "--hermitian",
      order = 109,
      description = "As --symmetric, but the mirror image is conjugated.")
  void hermitian(boolean given) {
    options = given ? options.withHermitian() : options;
  }

  /** One file or two, each with its options. A single --variable serves both. */
  List<Source> sources(List<String> paths) {
    int matrices = paths.size();
    if (variables.size() > matrices) {
      throw new BadInputException(
          "--variable is given "
              + variables.size()
              + " times for "
              + (matrices == 1
                  ? "one matrix; for two from one file, name the file twice"
                  : "two matrices"));
    }
    return IntStream.range(0, matrices)
        .<Source>mapToObj(k -> new Source.File(paths.get(k), optionsOf(k)))
        .toList();
  }

  private ReadOptions optionsOf(int which) {
    return variables.isEmpty()
        ? options
        : options.withVariable(variables.get(Math.min(which, variables.size() - 1)));
  }
}
