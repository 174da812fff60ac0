package shatter.driver.bisect;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.driver.Curve;
import shatter.driver.Journal;
import shatter.driver.SplitRecord;
import shatter.driver.split.Subspace;

/** The recursion's results as journal entries. The order of the numbers is a stored format. */
public final class Entries {
  private static final int RECORD_LENGTH = 12;

  /** A finished split: its record, and a subspace for each side. */
  record Halves(SplitRecord record, List<Subspace> sides) {}

  private Entries() {}

  /** The vectors; then each eigenvalue's two parts, and each split's record. */
  public static Journal.Entry of(Solved solved) {
    DoubleBuffer numbers =
        DoubleBuffer.allocate(2 * solved.values().size() + RECORD_LENGTH * solved.splits().size());
    solved.values().forEach(value -> put(numbers, value));
    solved.splits().forEach(record -> put(numbers, record));
    return new Journal.Entry(List.of(solved.vectors()), numbers.array());
  }

  /** Each side's basis and block; then the record, and each side's residual. */
  static Journal.Entry of(Halves halves) {
    DoubleBuffer numbers = DoubleBuffer.allocate(RECORD_LENGTH + halves.sides.size());
    put(numbers, halves.record);
    List<Matrix> matrices = new ArrayList<>();
    for (Subspace side : halves.sides) {
      matrices.addAll(List.of(side.basis(), side.block()));
      numbers.put(side.residual());
    }
    return new Journal.Entry(matrices, numbers.array());
  }

  public static Solved solved(Journal.Entry entry) {
    Matrix vectors = entry.matrices().get(0);
    DoubleBuffer numbers = DoubleBuffer.wrap(entry.numbers());
    List<Complex> values = new ArrayList<>();
    while (values.size() < vectors.columns()) {
      values.add(complex(numbers));
    }
    List<SplitRecord> splits = new ArrayList<>();
    while (numbers.hasRemaining()) {
      splits.add(splitRecord(numbers));
    }
    return new Solved(values, vectors, splits);
  }

  static Halves halves(Journal.Entry entry) {
    DoubleBuffer numbers = DoubleBuffer.wrap(entry.numbers());
    SplitRecord record = splitRecord(numbers);
    List<Subspace> sides = new ArrayList<>();
    for (int i = 0; i < entry.matrices().size(); i += 2) {
      sides.add(new Subspace(entry.matrices().get(i), entry.matrices().get(i + 1), numbers.get()));
    }
    return new Halves(record, sides);
  }

  private static void put(DoubleBuffer numbers, Complex value) {
    numbers.put(value.re()).put(value.im());
  }

  private static void put(DoubleBuffer numbers, SplitRecord record) {
    numbers.put(record.size()).put(record.left()).put(record.right()).put(record.signIterations());
    numbers.put(record.distributed() ? 1 : 0).put(record.startSeconds()).put(record.endSeconds());
    if (record.curve() instanceof Curve.Line line) {
      put(numbers.put(0), line.point());
      put(numbers, line.normal());
    } else if (record.curve() instanceof Curve.Circle circle) {
      put(numbers.put(1), circle.centre());
      put(numbers, Complex.real(circle.radius()));
    }
  }

  private static Complex complex(DoubleBuffer numbers) {
    return new Complex(numbers.get(), numbers.get());
  }

  private static SplitRecord splitRecord(DoubleBuffer numbers) {
    return new SplitRecord(
        (int) numbers.get(),
        (int) numbers.get(),
        (int) numbers.get(),
        (int) numbers.get(),
        numbers.get() != 0,
        numbers.get(),
        numbers.get(),
        numbers.get() == 0
            ? new Curve.Line(complex(numbers), complex(numbers))
            : new Curve.Circle(complex(numbers), complex(numbers).re()));
  }
}
