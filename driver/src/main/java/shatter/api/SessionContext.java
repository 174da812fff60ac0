package shatter.api;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * A session's context, with the Hadoop settings that Spark's own readers and writers get: those of
 * the context, and over them whatever was set with {@code spark.conf.set}, such as credentials.
 */
final class SessionContext extends JavaSparkContext {
  private final SparkSession session;

  SessionContext(SparkSession session) {
    super(session.sparkContext());
    this.session = session;
  }

  /** A new copy each time, since a result may be written long after it was computed. */
  @Override
  public Configuration hadoopConfiguration() {
    return session.sessionState().newHadoopConf();
  }
}
