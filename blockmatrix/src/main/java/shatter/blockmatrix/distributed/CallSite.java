package shatter.blockmatrix.distributed;

import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Names this thread's stages while it is open. Without a name, Spark walks and prints the stack for
 * every RDD and job, which is slow and tells a user nothing.
 */
final class CallSite implements AutoCloseable {
  private static final String SHORT = "callSite.short";
  private static final String LONG = "callSite.long";

  private final SparkContext context;
  private final @Nullable String shortBefore;
  private final @Nullable String longBefore;

  CallSite(SparkContext context) {
    this.context = context;
    shortBefore = context.getLocalProperty(SHORT);
    longBefore = context.getLocalProperty(LONG);
    context.setLocalProperty(SHORT, shortBefore == null ? "Shatter tiles" : shortBefore);
    context.setLocalProperty(LONG, longBefore == null ? "" : longBefore);
  }

  @Override
  public void close() {
    context.setLocalProperty(SHORT, shortBefore);
    context.setLocalProperty(LONG, longBefore);
  }
}
