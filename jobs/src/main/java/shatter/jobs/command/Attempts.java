package shatter.jobs.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.distributed.Cluster;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.checkpoint.Recovery;
import shatter.jobs.session.Session;

/** Runs a command's work again whenever an executor is lost, and keeps what the attempts share. */
final class Attempts {
  private final List<Cluster> clusters = new ArrayList<>();
  private Optional<Checkpoint> checkpoint = Optional.empty();
  private int losses;

  /** The work starts by opening its input, and must replace whatever it wrote the last time. */
  <T> T run(Session session, Optional<Checkpoint> saved, Recovery.Attempt<T, IOException> work)
      throws IOException {
    checkpoint = saved;
    Recovery recovery =
        new Recovery(
            session.context(),
            () -> saved.map(Checkpoint::progress).orElse(0L),
            note -> session.status().say("note: " + note));
    return recovery.run(
        work,
        () -> {
          losses++;
          clusters.forEach(Cluster::close);
          clusters.clear();
          session.stage("waiting for executors");
        });
  }

  /** Has the cluster's matrices freed if this attempt fails. */
  Cluster own(Cluster cluster) {
    clusters.add(cluster);
    return cluster;
  }

  Optional<Checkpoint> checkpoint() {
    return checkpoint;
  }

  /** How many attempts have ended with a lost executor. */
  int losses() {
    return losses;
  }
}
