package shatter.formats.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import shatter.formats.storage.FormatException;

/**
 * Puts the rows of a square table where their labels say. Spark keeps no order, and rows that are
 * permuted without their columns have another spectrum.
 */
public final class RowOrder {
  private RowOrder() {}

  /**
   * The row of each label, if the labels are the columns' names or an index that numbers the rows;
   * otherwise nothing.
   *
   * @param corner the name of the labels' own column
   * @param names those of the other columns
   */
  public static Map<String, Integer> of(
      String corner, List<String> names, List<String> labels, Consumer<String> notes) {
    List<List<String>> orders = new ArrayList<>(List.of(names));
    if (Role.INDEX.isNamedBy(corner)) {
      orders.addAll(List.of(counting(0, names.size()), counting(1, names.size())));
    }
    Set<String> distinct = new HashSet<>(labels);
    for (List<String> order : orders) {
      if (labels.size() == order.size()
          && distinct.size() == order.size()
          && distinct.equals(new HashSet<>(order))) {
        if (!labels.equals(order)) {
          notes.accept(
              "put the rows in the order of the columns, by their labels in "
                  + (corner.isEmpty() ? "the index" : FormatException.quote(corner)));
        }
        return IntStream.range(0, order.size())
            .boxed()
            .collect(Collectors.toMap(order::get, k -> k));
      }
    }
    return Map.of();
  }

  /** Whether the labels count up from 0 or 1. */
  public static boolean counts(List<String> labels) {
    return labels.equals(counting(0, labels.size())) || labels.equals(counting(1, labels.size()));
  }

  private static List<String> counting(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(Integer::toString).toList();
  }
}
