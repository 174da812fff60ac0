package shatter.blockmatrix.distributed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Window;

/**
 * A task's inputs, in the order of the needs. Parts are placed, never added, so the order and the
 * way of their arrival cannot change a bit. Nobody may change an input.
 */
final class Inbox {
  private final int task;
  private final List<Route> routes;
  private final List<Window> wanted = new ArrayList<>();
  private final List<List<Mosaic.Part>> parts = new ArrayList<>();
  private final Map<Integer, Piece> residents = new HashMap<>();

  Inbox(int task, List<Route> routes) {
    this.task = task;
    this.routes = routes;
    for (Route route : routes) {
      wanted.add(route.selector().windowOf(task));
      parts.add(new ArrayList<>());
    }
  }

  /** Takes what the task needs from the piece of its own number. */
  void takeResident(Route route, Piece piece) {
    takeFrom(route, task, () -> piece);
  }

  /** Takes what the task needs from a partition's piece, which is asked for only if it has any. */
  void takeFrom(Route route, int partition, Supplier<Piece> source) {
    Window window = wanted.get(route.input());
    Window places = route.places(window, partition);
    if (!places.isEmpty()) {
      Window local = route.local(window, places);
      Piece piece = source.get();
      if (partition == task) {
        residents.put(route.input(), piece);
      }
      parts
          .get(route.input())
          .add(new Mosaic.Part(places, route.view().reader().entries(partition, piece), local));
    }
  }

  void take(ShuffleRecord record) {
    Window places = routes.get(record.input()).places(wanted.get(record.input()), record.sender());
    parts.get(record.input()).add(new Mosaic.Part(places, record.source(), record.from()));
  }

  /** The piece of the task's own number, for an input that needs any of it. */
  Piece resident(int input) {
    return Objects.requireNonNull(residents.get(input));
  }

  /** An input in the parts that it came in. */
  Mosaic mosaic(int input) {
    Window window = wanted.get(input);
    return new Mosaic(
        window.rows().length,
        window.columns().length,
        routes.get(input).complex(),
        parts.get(input));
  }

  /** An input in one place. Its parts are let go. */
  Dense whole(int input) {
    Dense whole = mosaic(input).toDense();
    parts.set(input, List.of(Mosaic.Part.of(Window.whole(whole.rows(), whole.columns()), whole)));
    return whole;
  }

  Dense[] wholes() {
    return IntStream.range(0, routes.size()).mapToObj(this::whole).toArray(Dense[]::new);
  }
}
