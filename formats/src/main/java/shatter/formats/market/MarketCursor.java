package shatter.formats.market;

import java.io.IOException;
import java.util.function.LongConsumer;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Slice;
import shatter.formats.storage.FormatException;
import shatter.formats.text.Decimal;
import shatter.formats.text.LineReader;
import shatter.formats.text.PlainLines;
import shatter.formats.text.TextPart;

/** Reads the entries in one part of a Matrix Market file, a line at a time. */
final class MarketCursor implements EntryCursor {
  private final MarketHeader header;
  private final Banner banner;
  private final boolean last;
  private final LineReader lines;
  private final Words words;
  private final PlainLines plain;
  private final LongConsumer ended;
  private final Slice slice;
  private final Decimal values;
  private long count;
  private long row;
  private long column;

  /** Opens a part that has {@code before} entries ahead of it in the file. */
  static MarketCursor after(long before, MarketHeader header, TextPart part, Slice slice)
      throws IOException {
    return new MarketCursor(header, part, slice, before, part.isLast(), count -> {});
  }

  /** Opens a part of a coordinate file whose place is unknown; it reports its count at the end. */
  static MarketCursor counting(LongConsumer ended, MarketHeader header, TextPart part, Slice slice)
      throws IOException {
    return new MarketCursor(header, part, slice, 0, false, ended);
  }

  private MarketCursor(
      MarketHeader header,
      TextPart part,
      Slice slice,
      long before,
      boolean last,
      LongConsumer ended)
      throws IOException {
    this.ended = ended;
    this.slice = slice;
    this.values = new Decimal(slice);
    this.header = header;
    this.banner = header.banner();
    this.last = last;
    this.lines = part.open();
    this.words = new Words(lines);
    this.plain = new PlainLines(lines, (byte) ' ', banner.coordinate() ? 2 : 0, banner.numbers());
    this.count = before;
    if (!banner.coordinate()) {
      row = header.firstRow(0) + before;
      settle();
    }
  }

  /** Carries an array's row past the end of a column into the columns that follow. */
  private void settle() {
    while (row >= header.shape().rows() && column < header.shape().columns()) {
      column++;
      row += header.firstRow(column) - header.shape().rows();
    }
  }

  @Override
  public boolean advance(EntrySink sink) throws IOException {
    int run = slice.isNearest() ? plain.next(PlainLines.Values.PARSED) : 0;
    int first = banner.coordinate() ? 2 : 0;
    for (int k = 0; k < run; k++) {
      emit(
          sink,
          plain.lineNumber(k),
          banner.coordinate() ? (int) plain.number(k, 0) - 1 : row,
          banner.coordinate() ? (int) plain.number(k, 1) - 1 : column,
          banner.numbers() == 0 ? 1 : plain.number(k, first),
          banner.numbers() == 2 ? plain.number(k, first + 1) : 0);
    }
    return run > 0 || lineOfAnySpelling(sink);
  }

  private boolean lineOfAnySpelling(EntrySink sink) throws IOException {
    if (!words.nextLine()) {
      ended.accept(count);
      if (last && count < header.entries()) {
        throw lines.fault(
            "the file is cut short: it ends after "
                + count
                + " of the "
                + header.entries()
                + " entries that its size line promises");
      }
      return false;
    }
    if (words.count() != banner.words()) {
      throw lines.fault(
          "an entry of this "
              + banner.field()
              + " "
              + banner.format()
              + " file has "
              + banner.words()
              + (banner.words() == 1 ? " number" : " numbers")
              + ", but the line reads "
              + FormatException.quote(lines.text().strip()));
    }
    int first = banner.coordinate() ? 2 : 0;
    emit(
        sink,
        lines.number(),
        banner.coordinate() ? words.whole(0) - 1 : row,
        banner.coordinate() ? words.whole(1) - 1 : column,
        banner.numbers() == 0 ? slice.ofOne() : words.number(first, values),
        banner.numbers() == 2 ? words.number(first + 1, values) : 0);
    return true;
  }

  private void emit(EntrySink sink, long line, long i, long j, double re, double im)
      throws FormatException {
    if (++count > header.entries()) {
      throw new FormatException(
          line,
          "there are more entries than the " + header.entries() + " that the size line promises");
    }
    try {
      banner.symmetry().emit(sink, i, j, re, im);
    } catch (FormatException e) {
      throw new FormatException(
          line, e.reason() + (i == -1 || j == -1 ? "; Matrix Market counts from 1" : ""));
    }
    if (!banner.coordinate()) {
      row++;
      settle();
    }
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
