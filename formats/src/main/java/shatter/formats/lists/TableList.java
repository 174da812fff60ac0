package shatter.formats.lists;

import java.io.IOException;
import org.apache.spark.api.java.JavaRDD;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.table.Columns;
import shatter.formats.table.ListKind;
import shatter.formats.table.Records;
import shatter.formats.table.Scans;
import shatter.formats.table.Table;

/** Opens a list whose entries or edges are the records of a table. */
public final class TableList {
  private TableList() {}

  /** Opens the list, and checks every record. */
  public static ListFile open(
      Table table, Columns columns, ListFile.Settings settings, Remarks remarks)
      throws FormatException {
    ListKind kind = settings.kind();
    JavaRDD<Records.Part> parts = table.parts(columns.read());
    ListTally tally = new ListTally();
    Scans.all(
        parts,
        records -> ListTally.of(new Reader(records, kind, columns), settings),
        part -> tally.append(part, 0));
    ListFile.Loader loader =
        (shape, placement) ->
            Assembly.ofPartitions(
                shape,
                Assembly.Places.REPEATED,
                parts,
                (k, part) -> placement.of(new Reader(part.next().open(), kind, columns)));
    return new ListFile(settings, GraphKind.UNSAID, tally, loader, remarks);
  }

  /** The records hold the cells of {@link Columns#read}, in that order. */
  private static final class Reader extends EntryReader {
    private final Records records;
    private final ListKind kind;
    private final Columns columns;

    Reader(Records records, ListKind kind, Columns columns) {
      this.records = records;
      this.kind = kind;
      this.columns = columns;
    }

    @Override
    boolean next() throws IOException {
      if (!records.next()) {
        return false;
      }
      if (kind == ListKind.ENTRIES) {
        row = index(0);
        column = index(1);
      } else {
        source = node(records.text(0));
        target = node(records.text(1));
      }
      int cell = 2;
      re = columns.re() == Columns.NONE ? 1 : records.number(cell++);
      im = columns.im() == Columns.NONE ? 0 : records.number(cell++);
      complex |= im != 0;
      if (columns.type() != Columns.NONE) {
        noteDirection(records.text(cell));
      }
      return true;
    }

    private long index(int cell) throws FormatException {
      double index = records.number(cell);
      if (index != (int) index || index < 0 || index > Limits.SIDE) {
        throw fault(
            index
                + " is outside the rows and columns of any matrix, which are whole numbers from 0 to "
                + Limits.SIDE
                + "; if it names a node, call the columns 'src' and 'dst'");
      }
      return (long) index;
    }

    @Override
    FormatException fault(String reason) {
      return records.fault(reason);
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }
}
