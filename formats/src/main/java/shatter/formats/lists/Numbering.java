package shatter.formats.lists;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import shatter.formats.exchange.Symmetry;
import shatter.formats.table.ListKind;

/**
 * The rows and columns that the indices or nodes of some lists get.
 *
 * @param base the index of the first row and column of a list of entries
 * @param places the row of each node, in each of its spellings
 */
public record Numbering(
    long rows, long columns, int base, Map<String, Integer> places, Optional<Labels> labels) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?\\d{1,40}(\\.\\d{0,40})?([eE][-+]?\\d{1,2})?");

  /**
   * One numbering for lists of one kind.
   *
   * @param side for lists of entries: 0 if they may have any shape, or else the fewest rows of the
   *     square that they must be
   */
  public static Numbering of(List<ListFile> lists, int side) {
    return lists.get(0).kind() == ListKind.ENTRIES ? ofIndices(lists, side) : ofNodes(lists);
  }

  private static Numbering ofIndices(List<ListFile> lists, int side) {
    int base = lists.stream().mapToInt(ListFile::base).min().orElseThrow();
    long rows = side;
    long columns = side;
    for (ListFile list : lists) {
      rows = Math.max(rows, list.tally().lastRow + 1 - base);
      columns = Math.max(columns, list.tally().lastColumn + 1 - base);
    }
    if (side > 0 || lists.stream().anyMatch(list -> list.symmetry() != Symmetry.GENERAL)) {
      rows = Math.max(rows, columns);
      columns = rows;
    }
    return new Numbering(rows, columns, base, Map.of(), Optional.empty());
  }

  private static Numbering ofNodes(List<ListFile> lists) {
    Set<String> nodes = new LinkedHashSet<>();
    lists.forEach(list -> nodes.addAll(list.nodes()));
    boolean pairs = lists.get(0).kind() == ListKind.ABAQUS;
    Map<String, Integer> places = new HashMap<>();
    List<List<String>> labels = new ArrayList<>();
    if (nodes.stream().allMatch(node -> whole(node).isPresent())) {
      Map<BigInteger, List<String>> spellings = new TreeMap<>();
      for (String node : nodes) {
        spellings.computeIfAbsent(whole(node).orElseThrow(), n -> new ArrayList<>()).add(node);
      }
      spellings.forEach(
          (number, written) -> {
            written.forEach(node -> places.put(node, labels.size()));
            // Leading zeros are kept, as in a postal code; 1.0e+01 becomes 10.
            String first = written.get(0);
            labels.add(
                pairs
                    ? pair(number.longValue())
                    : List.of(first.matches("\\d+") ? first : number.toString()));
          });
    } else {
      for (String node : nodes) {
        places.put(node, labels.size());
        labels.add(List.of(node));
      }
    }
    List<String> header = pairs ? List.of("node", "freedom") : List.of("node");
    return new Numbering(
        labels.size(), labels.size(), 0, places, Optional.of(new Labels(header, labels)));
  }

  private static Optional<BigInteger> whole(String node) {
    return NUMBER.matcher(node).matches()
        ? Optional.of(new BigDecimal(node).stripTrailingZeros())
            .filter(number -> number.scale() <= 0)
            .map(BigDecimal::toBigInteger)
        : Optional.empty();
  }

  private static List<String> pair(long code) {
    return List.of(
        Long.toString(Math.floorDiv(code, ListReader.FREEDOMS)),
        Long.toString(Math.floorMod(code, ListReader.FREEDOMS)));
  }
}
