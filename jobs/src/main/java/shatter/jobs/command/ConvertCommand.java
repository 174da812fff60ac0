package shatter.jobs.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.jobs.session.Session;

@Command(
    name = "convert",
    description = "Rewrite a matrix in another format.",
    footer = {
      "  shatter convert a.mtx.gz a.npy",
      "  shatter convert model.mat hdfs:///data/a.parquet --variable Problem.A"
    })
final class ConvertCommand extends FileCommand {
  @Parameters(index = "0", paramLabel = "A", description = "The matrix, in any format.")
  private String source;

  @Parameters(
      index = "1",
      paramLabel = "B",
      description = "The file to write: .npy, .mtx, .csv or .parquet.")
  private String target;

  @Mixin private InputOptions reading = new InputOptions();

  @Override
  String target() {
    return target;
  }

  @Override
  DistributedMatrix matrix(Session session) {
    Input a = Input.open(session, source, reading);
    return a.load(
        session, cluster(session, a.rows(), a.columns(), a.isComplex(), LIVE_COPIES * a.bytes()));
  }
}
