package shatter.formats.archive;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.DecodedBytes;
import shatter.formats.storage.FormatException;

/**
 * A file within an archive.
 *
 * @param size its length as the archive announces it
 * @param objection why it cannot be read, or nothing
 */
public record Member(String path, Bytes bytes, long size, String objection) {
  private static final int MOST_LISTED = 20;

  /** Hidden files, documents, and what KONECT packs beside a network's edges. */
  private static final String CLUTTER =
      "(?is)\\..*|(meta|ent)\\.(?!(mtx|csv|txt|mat|h5)$).*|(readme|licen[sc]e|copying)(\\W.*)?|.*\\.(md|pdf|html?|png|jpe?g|gif|svg|info)";

  /** The files that may hold several arrays, for --variable to choose from. */
  private static final String CONTAINER = "(?is).*\\.(mat|h5|hdf5|npz|m)(\\.gz|\\.bz2)?";

  /** The last part of the path. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private String stem() {
    return name().replaceFirst("(?i)(\\.\\w+)?(\\.gz|\\.bz2)?$", "");
  }

  /** Whether the user means this member by that name. */
  public boolean isCalled(String given) {
    return given.equals(path) || given.equals(name()) || given.equals(stem());
  }

  /** The bytes, if they can be read and are within the limit. */
  public Bytes open() throws IOException {
    if (!objection.isEmpty()) {
      throw new FormatException(objection);
    }
    if (bytes.length().isEmpty()) {
      DecodedBytes.requireWithinLimit(size);
    }
    return bytes;
  }

  /**
   * The member that is named, or else the only one that can be meant. The SuiteSparse collection
   * packs x.mtx with companions such as x_b.mtx.
   */
  public static Member choose(List<Member> all, @Nullable String name, Consumer<String> notes)
      throws FormatException {
    List<Member> named = matching(all, member -> name != null && member.isCalled(name));
    if (named.size() == 1) {
      return named.get(0);
    }
    List<Member> files = named.isEmpty() ? matching(all, m -> !m.name().matches(CLUTTER)) : named;
    if (files.isEmpty()) {
      throw new FormatException("the archive holds no matrix file");
    }
    Member main = Collections.min(files, Comparator.comparingInt(member -> member.stem().length()));
    String companion = main.stem() + "_";
    boolean alone = matching(files, other -> !other.name().startsWith(companion)).size() == 1;
    if (name != null && named.isEmpty() && !(alone && main.name().matches(CONTAINER))) {
      throw new FormatException(
          "the archive has no file " + FormatException.quote(name) + "; it holds " + list(files));
    }
    if (!alone) {
      throw new FormatException(
          "the archive holds several files: " + list(files) + "; choose one with --variable NAME");
    }
    if (files.size() > 1) {
      notes.accept(
          "read this file of the archive's " + files.size() + "; --variable NAME reads another");
    }
    return main;
  }

  private static List<Member> matching(List<Member> members, Predicate<Member> test) {
    return members.stream().filter(test).toList();
  }

  private static String list(List<Member> members) {
    return members.stream()
            .limit(MOST_LISTED)
            .map(member -> FormatException.quote(member.path))
            .collect(Collectors.joining(", "))
        + (members.size() > MOST_LISTED ? " and more" : "");
  }
}
