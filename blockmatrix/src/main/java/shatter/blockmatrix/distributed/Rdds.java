package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;

/**
 * Map, zip and collect, at the least cost to the driver. For every lambda that it is given, and the
 * Java API wraps everything in lambdas, Spark parses the bytecode of the class around it: a third
 * of the time of a small job. Named classes are spared that.
 *
 * <p>Every Scala signature used here is the same in Scala 2.12 and 2.13.
 */
final class Rdds {
  /** What a task makes of its partition's number, or of two partitions side by side. */
  @FunctionalInterface
  interface Step<A, B, R> extends Serializable {
    Iterator<R> apply(A first, Iterator<B> second);
  }

  /** What a task sends to the driver, from the one element of its partition. */
  @FunctionalInterface
  interface Report<T> extends Serializable {
    byte[] of(T element);
  }

  /**
   * A step that can be let go of: a cached RDD would else carry its closure into every later job.
   */
  static final class Once<A, B, R> implements Step<A, B, R> {
    private static final long serialVersionUID = 1L;
    private volatile @Nullable Step<A, B, R> step;

    Once(Step<A, B, R> step) {
      this.step = step;
    }

    @Override
    public Iterator<R> apply(A first, Iterator<B> second) {
      return Objects.requireNonNull(step, "these tiles cannot be made again").apply(first, second);
    }

    void forget() {
      step = null;
    }
  }

  private Rdds() {}

  static <B, R> RDD<R> map(RDD<B> source, Step<Integer, B, R> step) {
    return source.mapPartitionsWithIndex(new Mapped<>(step), false, tag());
  }

  static <A, B, R> RDD<R> zip(RDD<A> first, RDD<B> second, Step<Iterator<A>, B, R> step) {
    return first.zipPartitions(second, false, new Zipped<>(step), tag(), tag());
  }

  /** Only these partitions, so that no task is launched for the others. */
  static <T> RDD<T> keep(RDD<T> source, BitSet partitions) {
    return PartitionPruningRDD.create(source, new Among(partitions));
  }

  /** Runs a job, and returns each partition's report in order. */
  static <T> List<byte[]> collect(RDD<T> source, Report<T> report) {
    SparkContext context = source.context();
    List<byte[]> reports = new ArrayList<>();
    for (Object bytes :
        (Object[]) context.runJob(source, new Reported<>(report), Rdds.<byte[]>tag())) {
      reports.add((byte[]) bytes);
    }
    return reports;
  }

  /** The one element of a partition. */
  static <T> T only(scala.collection.Iterator<T> elements) {
    T element = elements.next();
    // Spark unlocks a cached block when its iterator is seen to be empty.
    if (elements.hasNext()) {
      throw new IllegalStateException("a partition holds more than one piece");
    }
    return element;
  }

  @SuppressWarnings("unchecked")
  static <T> ClassTag<T> tag() {
    return (ClassTag<T>) ClassTag$.MODULE$.AnyRef();
  }

  private static final class Mapped<B, R>
      extends AbstractFunction2<Object, scala.collection.Iterator<B>, scala.collection.Iterator<R>>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Step<Integer, B, R> step;

    Mapped(Step<Integer, B, R> step) {
      this.step = step;
    }

    @Override
    public scala.collection.Iterator<R> apply(Object index, scala.collection.Iterator<B> elements) {
      return JavaConverters.asScalaIterator(
          step.apply((Integer) index, JavaConverters.asJavaIterator(elements)));
    }
  }

  private static final class Zipped<A, B, R>
      extends AbstractFunction2<
          scala.collection.Iterator<A>, scala.collection.Iterator<B>, scala.collection.Iterator<R>>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Step<Iterator<A>, B, R> step;

    Zipped(Step<Iterator<A>, B, R> step) {
      this.step = step;
    }

    @Override
    public scala.collection.Iterator<R> apply(
        scala.collection.Iterator<A> first, scala.collection.Iterator<B> second) {
      return JavaConverters.asScalaIterator(
          step.apply(JavaConverters.asJavaIterator(first), JavaConverters.asJavaIterator(second)));
    }
  }

  private static final class Among extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final BitSet partitions;

    Among(BitSet partitions) {
      this.partitions = partitions;
    }

    @Override
    public Object apply(Object partition) {
      return partitions.get((Integer) partition);
    }
  }

  private static final class Reported<T>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Report<T> report;

    Reported(Report<T> report) {
      this.report = report;
    }

    @Override
    public byte[] apply(TaskContext task, scala.collection.Iterator<T> elements) {
      Lookout.start(task);
      return report.of(only(elements));
    }
  }
}
