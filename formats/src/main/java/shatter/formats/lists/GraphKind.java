package shatter.formats.lists;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a list says of its edges, in the comments above them. */
enum GraphKind {
  UNSAID,
  DIRECTED,

  /** Undirected, with each edge once, or else every edge in both directions. */
  UNDIRECTED,

  /** Undirected, and an edge may occur again in either direction, which adds to its weight. */
  MULTIGRAPH,

  /** Undirected, between two sets of nodes that are each numbered from 1. */
  BIPARTITE;

  /** KONECT's first line: the format, and what kind of weights the edges have. */
  private static final Pattern KONECT =
      Pattern.compile(
          "(?i)%\\s*+(?<format>sym|asym|bip)[\\s,;]++(?:(?<multiple>positive|multi\\w++|dynamic)|unweighted|(?:pos)?weighted|signed)\\W*");

  /** SNAP starts with "Directed graph" or "Undirected graph". */
  private static final Pattern OPENING = Pattern.compile("(?i)\\W*+(un)?directed\\b(?!\\s*[:=])");

  private static final Pattern MENTION =
      Pattern.compile("(?i)(?<!not |not an )\\bundirected (\\w+ )?(graph|network)");

  static boolean isKonect(List<String> comments) {
    return comments.stream().anyMatch(line -> KONECT.matcher(line).matches());
  }

  static GraphKind of(List<String> comments) {
    for (String line : comments) {
      Matcher konect = KONECT.matcher(line);
      if (konect.matches()) {
        return switch (konect.group("format").toLowerCase(Locale.ROOT)) {
          case "asym" -> DIRECTED;
          case "bip" -> BIPARTITE;
          default -> konect.group("multiple") == null ? UNDIRECTED : MULTIGRAPH;
        };
      }
      Matcher opening = OPENING.matcher(line);
      if (opening.lookingAt()) {
        return opening.group(1) == null ? DIRECTED : UNDIRECTED;
      }
    }
    return comments.stream().anyMatch(line -> MENTION.matcher(line).find()) ? UNDIRECTED : UNSAID;
  }

  boolean isUndirected() {
    return this != UNSAID && this != DIRECTED;
  }
}
