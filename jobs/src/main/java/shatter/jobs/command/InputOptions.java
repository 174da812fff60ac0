package shatter.jobs.command;

import picocli.CommandLine.Option;
import shatter.blockmatrix.io.ReadOptions;

/** The options of every command that reads a matrix. Each is checked as it is parsed. */
final class InputOptions {
  private ReadOptions options = ReadOptions.defaults();

  @Option(
      names = "--variable",
      order = 100,
      paramLabel = "NAME",
      description = "Which array of a .mat, .h5 or .npz file; Problem.A reaches into a struct.")
  void variable(String name) {
    options = options.withVariable(name);
  }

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
      description = "What text without a banner is: mtx or csv.")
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
      description = "The number of the first row in a Parquet table of entries: 0 or 1.")
  void indexBase(int base) {
    options = options.withIndexBase(base);
  }

  ReadOptions toReadOptions() {
    return options;
  }
}
