package shatter.driver.checkpoint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.distributed.Cluster;
import shatter.driver.checkpoint.Manifest.SavedMatrix;
import shatter.driver.checkpoint.Steps.Step;
import shatter.driver.journal.Journal;
import shatter.formats.storage.StorageFailure;

/**
 * A journal in files. A step that is damaged or cannot be written is computed again, which costs a
 * note and some time. One that only cannot be read ends the run, if a later run can come back for
 * it: making a split again discards all the steps below it.
 *
 * @param run the digest of the run's identity
 * @param migration present if the run began in version 1
 * @param durable whether the files outlive the run
 */
record FileJournal(
    Cluster cluster,
    Steps steps,
    String run,
    Optional<Migration> migration,
    boolean durable,
    Tally tally,
    Consumer<String> notes)
    implements Journal {
  /** The newest save of a key, and the one to fall back on. */
  private static final int KEPT = 2;

  /** What has happened over all attempts at a run. */
  static final class Tally {
    final AtomicLong progress = new AtomicLong();
    final AtomicBoolean resumed = new AtomicBoolean();
    final AtomicBoolean failing = new AtomicBoolean();
  }

  @Override
  public Optional<Entry> load(String key) {
    for (Step step : steps.of(key)) {
      try {
        Optional<Entry> entry = read(key, steps.folder(step));
        if (entry.isEmpty()) {
          continue;
        }
        if (steps.isOfEarlierRun(step) && !tally.resumed.getAndSet(true)) {
          notes.accept("going on from the checkpoint");
        }
        return entry;
      } catch (IOException e) {
        if (durable && !(e instanceof DamageException)) {
          throw unreadable(steps.folder(step), e);
        }
        steps.ignore(step);
        tally.progress.decrementAndGet();
        notes.accept(
            "not using the checkpoint step "
                + steps.folder(step)
                + ": "
                + (e instanceof DamageException ? e.getMessage() : StorageFailure.reason(e)));
      }
    }
    return Optional.empty();
  }

  @Override
  public void save(String key, Entry entry) {
    Step step = steps.reserve(key);
    try {
      write(key, entry, steps.folder(step));
      steps.add(step);
      tally.progress.incrementAndGet();
      tally.failing.set(false);
      steps.of(key).stream().skip(KEPT).forEach(this::remove);
    } catch (IOException e) {
      complain(e);
      remove(step);
    }
  }

  /** While saves fail, what is there stays: it may be all that a restart would have. */
  @Override
  public void forget(String key) {
    if (!tally.failing.get()) {
      steps.of(key).forEach(this::remove);
    }
  }

  @Override
  public void forgetAll(String prefix) {
    steps.startingWith(prefix).forEach(this::remove);
  }

  static StorageFailure unreadable(Folder step, IOException e) {
    return new StorageFailure(
        "cannot read the checkpoint step " + step + " (remove that folder if it is lost for good)",
        e);
  }

  private void write(String key, Entry entry, Folder folder) throws IOException {
    folder.make();
    List<SavedMatrix> saved = new ArrayList<>();
    for (Matrix matrix : entry.matrices()) {
      saved.add(MatrixStore.write(cluster, folder, saved.size(), matrix));
    }
    folder.write(
        Manifest.FILE, new Manifest(Identity.VERSION, run, key, entry.numbers(), saved).encode());
  }

  /** Nothing for a step of version 1 that has no counterpart. */
  private Optional<Entry> read(String key, Folder folder) throws IOException {
    Manifest manifest = Manifest.read(folder);
    Migration old =
        migration.filter(it -> manifest.version() == Migration.OLD_VERSION).orElse(null);
    if (!manifest.run().equals(run)
        || !key.equals(old == null ? manifest.key() : old.renamed(manifest.key()))) {
      throw new DamageException("it belongs to another run");
    }
    if (old == null) {
      return Optional.of(entry(manifest, folder));
    }
    return old.carriesOver(manifest)
        ? Optional.of(old.reshaped(key, entry(manifest, folder)))
        : Optional.empty();
  }

  private Entry entry(Manifest manifest, Folder folder) throws IOException {
    try (Scope scope = new Scope()) {
      List<Matrix> matrices = new ArrayList<>();
      for (SavedMatrix saved : manifest.matrices()) {
        matrices.add(scope.own(MatrixStore.read(cluster, folder, saved)));
      }
      return new Entry(matrices.stream().map(Matrix::retain).toList(), manifest.numbers());
    }
  }

  private void remove(Step step) {
    try {
      steps.remove(step);
    } catch (IOException e) {
      complain(e);
    }
  }

  private void complain(IOException e) {
    if (!tally.failing.getAndSet(true)) {
      notes.accept(
          "cannot write the checkpoint, so a loss will cost more work: "
              + StorageFailure.reason(e));
    }
  }
}
