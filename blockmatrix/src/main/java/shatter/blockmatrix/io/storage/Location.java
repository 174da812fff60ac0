package shatter.blockmatrix.io.storage;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;

/** A Hadoop path together with the settings that reach it, in a form that travels to executors. */
public record Location(URI uri, SerializableConfiguration settings) implements Serializable {
  /** Qualifies the path, so that it means the same in a process with another working folder. */
  public static Location of(Path path, Configuration settings) throws IOException {
    return new Location(
        path.getFileSystem(settings).makeQualified(path).toUri(),
        new SerializableConfiguration(settings));
  }

  public Path path() {
    return new Path(uri);
  }

  /** The file system; the local one without its layer that keeps a .crc file beside each file. */
  public FileSystem fileSystem() throws IOException {
    FileSystem system = path().getFileSystem(settings.value());
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** The file or folder of this name within this folder. */
  public Location child(String name) {
    return new Location(new Path(path(), new Path(null, null, "./" + name)).toUri(), settings);
  }

  /** The folder that holds this one. */
  public Location parent() {
    return new Location(path().getParent().toUri(), settings);
  }

  /** The bytes of the file here, whose length the caller has from its status. */
  public Bytes bytes(long length) {
    return new FileBytes(this, length);
  }
}
