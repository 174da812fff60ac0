package shatter.driver.checkpoint;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import shatter.formats.storage.Folders;

/**
 * A folder on a Hadoop file system, as the driver and the executors reach it. A local disk is
 * written directly, since Hadoop would start a process to set each file's permissions.
 *
 * @param settings broadcast, because they take longer to unpack than a small piece takes to write
 */
record Folder(URI uri, Broadcast<SerializableConfiguration> settings) implements Serializable {
  Folder child(String name) {
    return new Folder(path(name).toUri(), settings);
  }

  Folder parent() {
    return new Folder(new Path(uri).getParent().toUri(), settings);
  }

  boolean exists() throws IOException {
    return system().exists(new Path(uri));
  }

  void make() throws IOException {
    if (system() instanceof RawLocalFileSystem local) {
      Files.createDirectories(local.pathToFile(new Path(uri)).toPath());
    } else {
      Folders.make(system(), new Path(uri));
    }
  }

  List<String> names() throws IOException {
    return Arrays.stream(system().listStatus(new Path(uri)))
        .map(status -> status.getPath().getName())
        .toList();
  }

  OutputStream create(String name) throws IOException {
    return system() instanceof RawLocalFileSystem local
        ? Files.newOutputStream(local.pathToFile(path(name)).toPath())
        : system().create(path(name));
  }

  InputStream open(String name) throws IOException {
    return system().open(path(name));
  }

  void write(String name, byte[] content) throws IOException {
    try (OutputStream out = create(name)) {
      out.write(content);
    }
  }

  /** Writes a file unless there is one of that name, and says whether it did. */
  boolean writeNew(String name, byte[] content) throws IOException {
    try (OutputStream out =
        system() instanceof RawLocalFileSystem local
            ? Files.newOutputStream(
                local.pathToFile(path(name)).toPath(), StandardOpenOption.CREATE_NEW)
            : system().create(path(name), false)) {
      out.write(content);
      return true;
    } catch (FileAlreadyExistsException | java.nio.file.FileAlreadyExistsException taken) {
      return false;
    } catch (RemoteException e) {
      // HDFS's answer while the other writer still has the file open.
      if (String.valueOf(e.getClassName()).endsWith(".AlreadyBeingCreatedException")) {
        return false;
      }
      throw e;
    }
  }

  /** The length of a file, or nothing if the file system says that there is none. */
  OptionalLong length(String name) throws IOException {
    try {
      // Hadoop would call a local file missing whatever the error.
      return OptionalLong.of(
          system() instanceof RawLocalFileSystem local
              ? Files.size(local.pathToFile(path(name)).toPath())
              : system().getFileStatus(path(name)).getLen());
    } catch (FileNotFoundException | NoSuchFileException e) {
      return OptionalLong.empty();
    }
  }

  Configuration hadoop() {
    return settings.value().value();
  }

  /** Removes a file, or a folder with all that it holds. */
  void remove(String name) throws IOException {
    system().delete(path(name), true);
  }

  void removeIfEmpty() throws IOException {
    Folders.removeEmpty(system(), List.of(new Path(uri)));
  }

  @Override
  public String toString() {
    return new Path(uri).toString();
  }

  private Path path(String name) {
    return new Path(new Path(uri), name);
  }

  private FileSystem system() throws IOException {
    FileSystem system = new Path(uri).getFileSystem(hadoop());
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }
}
