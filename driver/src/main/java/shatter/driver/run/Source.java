package shatter.driver.run;

import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import shatter.formats.MatrixFiles;
import shatter.formats.OpenedFile;
import shatter.formats.ReadOptions;

/** Where a matrix comes from: a file, a DataFrame, or an {@link Input} that is open already. */
public sealed interface Source permits Source.Unopened, Input {
  /** A source that has not been looked at. */
  sealed interface Unopened extends Source {
    ReadOptions options();

    /** The path as it was typed, if it has one. */
    Optional<String> typed();

    OpenedFile detect(JavaSparkContext context, ReadOptions reading);
  }

  /** A file, a folder or a glob. */
  record File(String path, ReadOptions options) implements Unopened {
    @Override
    public Optional<String> typed() {
      return Optional.of(path);
    }

    @Override
    public OpenedFile detect(JavaSparkContext context, ReadOptions reading) {
      return MatrixFiles.detect(context, path, reading);
    }
  }

  /** A DataFrame. */
  record Frame(Dataset<Row> frame, ReadOptions options) implements Unopened {
    @Override
    public Optional<String> typed() {
      return Optional.empty();
    }

    @Override
    public OpenedFile detect(JavaSparkContext context, ReadOptions reading) {
      return MatrixFiles.detect(frame, reading);
    }

    /** Opens it now, by itself. */
    public Input open() {
      return Input.of(typed(), MatrixFiles.detect(frame, options).alone());
    }
  }
}
