package shatter.jobs.result;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;

/**
 * One run's private folder inside its result folder. It goes away when the run ends or is
 * interrupted, and with it the folders above that were made for it and are still empty.
 */
final class Staging implements AutoCloseable {
  /** Spark and Hadoop skip names that start with an underscore when they read a folder. */
  static final String PREFIX = "_shatter-staging-";

  /** After Spark has stopped its tasks, and before Hadoop closes the file system. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 1;

  private final Storage storage;
  private final Path root;
  private final List<Path> made;
  private final Runnable hook = this::removeQuietly;
  private volatile boolean kept;

  Staging(Storage storage, Path parent) throws IOException {
    this.storage = storage;
    this.root = Storage.child(parent, PREFIX + UUID.randomUUID());
    this.made = storage.missingFolders(parent);
    storage.makeFolder(fresh());
    storage.makeFolder(replaced());
    ShutdownHookManager.get().addShutdownHook(hook, HOOK_PRIORITY);
  }

  Path root() {
    return root;
  }

  /** Where the new output is written. */
  Path fresh() {
    return new Path(root, "new");
  }

  /** Where the output that it replaces is moved. No task writes here, or makes it anew. */
  Path replaced() {
    return new Path(root, "old");
  }

  /** While a commit is half done, this folder holds the only copy of both outputs. */
  void keep(boolean keep) {
    kept = keep;
  }

  @Override
  public void close() throws IOException {
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
    remove();
  }

  private synchronized void remove() throws IOException {
    if (kept) {
      return;
    }
    storage.fs().delete(root, true);
    for (Path folder : made) {
      if (storage.fs().exists(folder) && storage.names(folder).isEmpty()) {
        storage.fs().delete(folder, false);
      }
    }
  }

  private void removeQuietly() {
    try {
      remove();
    } catch (IOException e) {
      System.err.println("shatter: could not remove " + root + ": " + e.getMessage());
    }
  }
}
