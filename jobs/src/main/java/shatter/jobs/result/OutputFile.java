package shatter.jobs.result;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import shatter.blockmatrix.BadInputException;

/** The place of a single output matrix, which the matrix writers replace without asking. */
public final class OutputFile {
  private OutputFile() {}

  /**
   * The path to write to.
   *
   * @throws BadInputException if nothing can be written there, or something would be lost
   */
  public static Path claim(String name, Configuration hadoop, boolean overwrite) {
    Path target = Locations.resolve(name, hadoop);
    try {
      Storage storage = Storage.of(target, hadoop);
      List<Path> missing = storage.missingFolders(target);
      if (!missing.isEmpty()) {
        Path above = missing.get(missing.size() - 1).getParent();
        if (!storage.fs().getFileStatus(above).isDirectory()) {
          throw new IOException(above + " is not a folder");
        }
      } else if (!overwrite) {
        throw new BadInputException(name + " already exists; --overwrite replaces it");
      }
      return target;
    } catch (IOException | IllegalArgumentException e) {
      throw Locations.unusable(name, e);
    }
  }
}
