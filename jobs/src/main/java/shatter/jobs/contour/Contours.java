package shatter.jobs.contour;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import shatter.blockmatrix.Dense;

/** The level lines of a function on a grid, by marching squares. */
final class Contours {
  /** A place on the grid, in rows and columns. */
  record Place(double row, double column) {}

  /** The edge from a grid point to the next one in its row, or in its column. */
  private record Edge(int row, int column, boolean alongRow) {}

  private final Dense heights;
  private final double level;

  /** For each edge that a line crosses, the one or two that it crosses before and after. */
  private final Map<Edge, List<Edge>> links = new LinkedHashMap<>();

  private Contours(Dense heights, double level) {
    this.heights = heights;
    this.level = level;
  }

  /** The lines at one level. A closed one ends where it starts. */
  static List<List<Place>> of(Dense heights, double level) {
    Contours contours = new Contours(heights, level);
    for (int column = 0; column + 1 < heights.columns(); column++) {
      for (int row = 0; row + 1 < heights.rows(); row++) {
        contours.march(row, column);
      }
    }
    List<List<Place>> lines = new ArrayList<>();
    // Open lines first, each from one of its ends; whatever is left is closed.
    for (int neighbours = 1; neighbours <= 2; neighbours++) {
      for (Map.Entry<Edge, List<Edge>> link : contours.links.entrySet()) {
        if (link.getValue().size() == neighbours) {
          lines.add(contours.follow(link.getKey()));
        }
      }
    }
    return lines;
  }

  private void march(int row, int column) {
    List<Edge> crossed =
        Stream.of(
                new Edge(row, column, true),
                new Edge(row, column + 1, false),
                new Edge(row + 1, column, true),
                new Edge(row, column, false))
            .filter(edge -> (from(edge) < level) != (to(edge) < level))
            .collect(Collectors.toCollection(ArrayList::new));
    if (crossed.size() == 4) {
      // At a saddle, the cell's middle says which two corners are joined.
      double middle =
          (heights.re(row, column)
                  + heights.re(row + 1, column)
                  + heights.re(row, column + 1)
                  + heights.re(row + 1, column + 1))
              / 4;
      if ((middle < level) != (heights.re(row, column) < level)) {
        Collections.rotate(crossed, 1);
      }
    }
    for (int i = 0; i < crossed.size(); i++) {
      neighbours(crossed.get(i)).add(crossed.get(i ^ 1));
    }
  }

  /** Uses up the links that it follows. */
  private List<Place> follow(Edge start) {
    List<Place> line = new ArrayList<>(List.of(place(start)));
    for (Edge edge = start; !neighbours(edge).isEmpty(); ) {
      Edge next = neighbours(edge).remove(0);
      neighbours(next).remove(edge);
      line.add(place(next));
      edge = next;
    }
    return line;
  }

  private List<Edge> neighbours(Edge edge) {
    return links.computeIfAbsent(edge, unseen -> new ArrayList<>());
  }

  private Place place(Edge edge) {
    double part = (level - from(edge)) / (to(edge) - from(edge));
    return edge.alongRow()
        ? new Place(edge.row(), edge.column() + part)
        : new Place(edge.row() + part, edge.column());
  }

  private double from(Edge edge) {
    return heights.re(edge.row(), edge.column());
  }

  private double to(Edge edge) {
    return edge.alongRow()
        ? heights.re(edge.row(), edge.column() + 1)
        : heights.re(edge.row() + 1, edge.column());
  }
}
