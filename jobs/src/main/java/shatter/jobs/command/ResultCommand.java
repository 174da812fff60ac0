package shatter.jobs.command;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.run.Completed;
import shatter.driver.run.Operation;
import shatter.driver.run.Runner;
import shatter.driver.verdict.Outcome;
import shatter.driver.verdict.Text;
import shatter.formats.OutputFormat;
import shatter.formats.storage.StorageFailure;
import shatter.jobs.result.Report;
import shatter.jobs.result.ResultFolder;
import shatter.jobs.session.Session;

/** A command that writes a result folder. A subclass names its operation and its files. */
abstract class ResultCommand<T> extends SparkCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The result folder.")
  private String output;

  @Option(
      names = "--overwrite",
      description = "Replace an earlier result, once the new one is complete.")
  private boolean overwrite;

  @Option(
      names = "--run-id",
      paramLabel = "TEXT",
      converter = RunId.class,
      description =
          "Goes into _SUCCESS and the report, to tell this run's result from an older one.")
  private @Nullable String runId;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "Of result matrices: npy (default), mtx, csv, or parquet (written in parallel).")
  private OutputFormat format = OutputFormat.NPY;

  @Option(
      names = "--tolerance",
      paramLabel = "DELTA",
      converter = Converters.RelativeError.class,
      description = "The largest relative error to accept; above it the exit code is 3.")
  private @Nullable Double tolerance;

  @Mixin private InputOptions reading = new InputOptions();

  /** An empty one, as an unset variable gives, would match the marker of any run without one. */
  static final class RunId implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      if (text.isBlank()) {
        throw new TypeConversionException("it must not be empty");
      }
      return text;
    }
  }

  /** The input files, as they were typed. */
  abstract List<String> paths();

  abstract Operation<T> operation();

  /** The files of the result, so that a clash is found before the work is done. */
  abstract List<String> files();

  /** Writes what the result holds besides its matrices. */
  void write(ResultFiles files, Completed<T> result) throws IOException {}

  @Override
  final String title() {
    return super.title() + " " + String.join(" and ", paths());
  }

  /** Where finished steps are saved, if they are. */
  Optional<Checkpoint> checkpoint(Session session, ResultFolder folder) {
    return Optional.empty();
  }

  @Override
  final Outcome run(Session session) {
    try (ResultFolder folder = ResultFolder.open(output, session.hadoop(), overwrite, files())) {
      folder.markStale();
      try {
        return fill(session, folder);
      } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
        if (ExitCode.of(e) == ExitCode.BAD_INPUT) {
          folder.unmarkStale();
        }
        throw e;
      }
    } catch (IOException e) {
      throw new StorageFailure("cannot write to '" + output + "'", e);
    } catch (FSError e) {
      StorageFailure.throwIfOfDisk("cannot write to '" + output + "'", e);
      throw e;
    }
  }

  private Outcome fill(Session session, ResultFolder folder) throws IOException {
    try (Checkpoint checkpoint = checkpoint(session, folder).orElse(null)) {
      Optional<Checkpoint> saved = Optional.ofNullable(checkpoint);
      session.requireShared(folder.scratch(), "the result folder " + output);
      saved.ifPresent(
          steps -> session.beforeWork(() -> steps.requireShared(session.resources().cores())));
      session.beforeWork(session::kernel);
      Runner runner = new Runner(session, settings(), saved);
      ResultFiles files = new ResultFiles(session, folder, format);
      Completed<T> result;
      try {
        result = runner.run(operation(), reading.sources(paths()), done -> stage(files, done));
      } catch (Exception e) {
        try {
          folder.requireUnbeaten();
        } catch (IOException outage) {
          e.addSuppressed(outage);
        }
        throw e;
      }
      Outcome outcome = result.outcome();
      Report report = files.report(name(), result, runner).put("runId", runId);
      folder.commit(report, outcome.verified(), Objects.requireNonNullElse(runId, ""));
      saved.ifPresent(Checkpoint::remove);
      return outcome.and(
          Text.format(
              "%s %s in %s",
              outcome.verified() ? "Wrote" : "Kept the best result, without _SUCCESS, in",
              output,
              Text.duration(files.seconds())));
    }
  }

  private Completed<T> stage(ResultFiles files, Completed<T> result) throws IOException {
    try (result) {
      files.begin(result);
      write(files, result);
      return result;
    }
  }

  /** The name of a result matrix's file in the chosen format. */
  final String matrixFile(String stem) {
    return stem + "." + format.extension();
  }

  final OptionalDouble tolerance() {
    return Converters.given(tolerance);
  }
}
