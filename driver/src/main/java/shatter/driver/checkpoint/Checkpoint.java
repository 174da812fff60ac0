package shatter.driver.checkpoint;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.journal.Journal;
import shatter.formats.storage.SharedFolder;
import shatter.formats.storage.StorageFailure;

/**
 * The saved steps of one run, in a subfolder of their own. Open it, tile the input as {@link
 * #tiling()} says if it says anything, and give the solver the {@link #journal}. Closing keeps the
 * steps for the next run; {@link #remove()} does not.
 */
public final class Checkpoint implements AutoCloseable {
  static final String FOLDER = "shatter-checkpoint";
  static final String IDENTITY = "run.txt";

  private final JavaSparkContext context;
  private final Folder folder;
  private final String settings;
  private final Consumer<String> notes;
  private final boolean durable;
  private final Steps steps;

  /** Whether the identity was damaged at the start. The steps then still say whose they are. */
  private final boolean damaged;

  private final FileJournal.Tally tally = new FileJournal.Tally();
  private @Nullable Identity identity;
  private Optional<Migration> migration = Optional.empty();

  /** Whether what is in the folder is known to be this run's. */
  private boolean ours;

  private Checkpoint(
      JavaSparkContext context,
      Folder folder,
      String settings,
      boolean durable,
      Consumer<String> notes)
      throws IOException {
    this.context = context;
    this.folder = folder;
    this.settings = settings.replaceAll("\\R", " ");
    this.durable = durable;
    this.notes = notes;
    this.steps = new Steps(folder);
    boolean begun = folder.exists() && folder.length(IDENTITY).isPresent();
    Identity found = begun ? stored().orElse(null) : null;
    damaged = begun && found == null;
    if (damaged) {
      notes.accept("the checkpoint's " + IDENTITY + " in " + folder + " is damaged");
    }
    if (found != null && !Identity.isReadable(found.version())) {
      throw refusal("of format version " + found.version() + ", which this Shatter cannot read");
    }
    if (found != null && !found.settings().equals(this.settings)) {
      throw refusal("of other settings ('" + found.settings() + "', not '" + this.settings + "')");
    }
    this.identity = found;
  }

  /**
   * Looks at what an earlier run left. Nothing is written yet.
   *
   * @param settings all that the user asked for that changes the result
   * @param notes takes single lines for the user, from any thread
   * @throws BadInputException if the folder may not be read, or holds a run with other settings
   * @throws StorageFailure if the file system fails
   */
  public static Checkpoint open(
      JavaSparkContext context, Path parent, String settings, Consumer<String> notes) {
    return open(context, parent, settings, true, notes);
  }

  /**
   * A checkpoint in a new folder that ends with the run. No later run could use a step that cannot
   * be read now, so such a step is computed again.
   */
  public static Checkpoint temporary(
      JavaSparkContext context, Path parent, Consumer<String> notes) {
    return open(context, parent, "", false, notes);
  }

  private static Checkpoint open(
      JavaSparkContext context,
      Path parent,
      String settings,
      boolean durable,
      Consumer<String> notes) {
    Folder folder = null;
    Checkpoint opened = null;
    try {
      Path path = parent.getFileSystem(context.hadoopConfiguration()).makeQualified(parent);
      folder =
          new Folder(
              new Path(path, FOLDER).toUri(),
              context.broadcast(new SerializableConfiguration(context.hadoopConfiguration())));
      opened = new Checkpoint(context, folder, settings, durable, notes);
      return opened;
    } catch (IOException e) {
      throw unusable(parent, e);
    } finally {
      if (opened == null && folder != null) {
        folder.settings().destroy();
      }
    }
  }

  /**
   * Tries the folder from this many tasks. A temporary one is its owner's to try.
   *
   * @throws BadInputException unless the driver and the executors can all write there
   */
  public void requireShared(int tasks) {
    if (durable) {
      SharedFolder.require(
          context, tasks, new Path(folder.uri()), "the checkpoint folder " + folder);
    }
  }

  /** The tiling that the run began with. Its steps fit no other, on whatever cluster it goes on. */
  public Optional<Tiling> tiling() {
    return Optional.ofNullable(identity).map(Identity::tiling);
  }

  /** The leaf size that the run began with. */
  public Optional<Integer> leafSize() {
    return Optional.ofNullable(identity).map(Identity::leafSize);
  }

  /**
   * The journal of a solve of this input, for its cluster. Ask again after loading the input again.
   *
   * @throws BadInputException if the checkpoint is of another input, or cannot be written
   */
  public Journal journal(DistributedMatrix input, int leafSize) {
    Identity now =
        new Identity(
            identity == null ? Identity.VERSION : identity.version(),
            input.rows() + "x" + input.columns() + (input.isComplex() ? " complex" : " real"),
            Fingerprint.of(input),
            settings,
            input.cluster().tiling(),
            leafSize);
    if (identity == null) {
      claim(now);
    } else if (!identity.tiling().equals(now.tiling()) || identity.leafSize() != leafSize) {
      throw refusal("of another tiling or leaf size");
    } else if (!identity.equals(now)) {
      throw refusal("of another input (a " + identity.shape() + " matrix with other entries)");
    }
    identity = now;
    ours = true;
    if (now.version() == Migration.OLD_VERSION && migration.isEmpty()) {
      migration = Optional.of(new Migration(steps, settings, input));
    }
    Journal journal =
        new FileJournal(input.cluster(), steps, now.digest(), migration, durable, tally, notes);
    migration.ifPresent(it -> it.supplyComponents(journal));
    Migration.supplyNoise(now.version(), steps, journal);
    return journal;
  }

  /**
   * Another run may have begun here since this one looked. Of two that come at once, the file
   * system lets one make the file. An object store may let both, so the file is read back.
   */
  private void claim(Identity now) {
    try {
      folder.make();
      if (damaged && stored().isEmpty()) {
        folder.remove(IDENTITY);
      }
      if (!folder.writeNew(IDENTITY, now.encode()) || !stored().equals(Optional.of(now))) {
        throw new BadInputException(
            "another run has begun a checkpoint in "
                + folder
                + " since this one started; give each job a --checkpoint-dir of its own");
      }
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /** Whether a step of an earlier run has been used. */
  public boolean resumed() {
    return tally.resumed.get();
  }

  /** Grows with every step saved, and falls with every one found damaged. */
  public long progress() {
    return tally.progress.get();
  }

  /** Removes this run's files and no others. The result stands even if that fails. */
  public void remove() {
    try {
      // A twin of this run may have ended first, and left the folder to a third.
      if (ours && folder.exists() && stored().filter(it -> !it.equals(identity)).isEmpty()) {
        steps.removeAll();
        folder.remove(IDENTITY);
        folder.removeIfEmpty();
      }
    } catch (IOException e) {
      notes.accept("cannot remove the checkpoint " + folder + ": " + StorageFailure.reason(e));
    }
    ours = false;
  }

  /** A checkpoint without a step is removed, since it could only refuse the next run. */
  @Override
  public void close() {
    if (steps.isEmpty() && progress() == 0) {
      remove();
    }
    if (!context.sc().isStopped()) {
      folder.settings().destroy();
    }
  }

  /** The identity in the folder now, unless it is missing or damaged. */
  private Optional<Identity> stored() throws IOException {
    try {
      return folder.length(IDENTITY).isEmpty()
          ? Optional.empty()
          : Identity.decode(new PatientReader(folder).read(IDENTITY));
    } catch (DamageException e) {
      return Optional.empty();
    }
  }

  private BadInputException refusal(String what) {
    return new BadInputException(
        folder + " holds a checkpoint " + what + "; remove it, or choose another folder");
  }

  private static RuntimeException unusable(Object place, IOException e) {
    return StorageFailure.orBadInput("cannot keep a checkpoint in " + place, e);
  }
}
