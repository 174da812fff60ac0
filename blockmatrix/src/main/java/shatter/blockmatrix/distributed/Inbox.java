package shatter.blockmatrix.distributed;

import java.util.List;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;

/**
 * Puts a task's inputs together as their parts arrive. Parts are placed, never added, so the order
 * of arrival cannot change a bit. A part that is a whole input is used without a copy.
 */
final class Inbox {
  private final int task;
  private final Route[] routes;
  private final Window[] wanted;
  private final @Nullable Dense[] inputs;

  Inbox(int task, List<Route> all) {
    this.task = task;
    routes = new Route[all.size()];
    wanted = new Window[all.size()];
    inputs = new Dense[all.size()];
    for (Route route : all) {
      routes[route.input()] = route;
      wanted[route.input()] = route.inPlace() ? Need.NOTHING : route.selector().windowOf(task);
    }
  }

  /** Takes what the task needs from the piece of its own number. */
  void takeResident(Route route, Dense piece) {
    int input = route.input();
    if (route.inPlace()) {
      inputs[input] = piece;
      return;
    }
    Window places = route.places(wanted[input], task);
    if (!places.isEmpty()) {
      place(input, places, piece, route.local(wanted[input], places));
    }
  }

  void take(Parcel parcel) {
    Dense part = parcel.entries();
    Window places = routes[parcel.input()].places(wanted[parcel.input()], parcel.sender());
    place(parcel.input(), places, part, Window.whole(part.rows(), part.columns()));
  }

  Dense[] inputs() {
    Dense[] complete = new Dense[inputs.length];
    for (int input = 0; input < inputs.length; input++) {
      complete[input] = target(input);
    }
    return complete;
  }

  private void place(int input, Window places, Dense part, Window from) {
    boolean fillsAll =
        places.rows().length == wanted[input].rows().length
            && places.columns().length == wanted[input].columns().length;
    if (fillsAll && Route.isWhole(from, part)) {
      inputs[input] = part;
    } else {
      target(input).paste(places, part, from);
    }
  }

  private Dense target(int input) {
    Dense target = inputs[input];
    if (target == null) {
      Window window = wanted[input];
      target = Dense.zeros(window.rows().length, window.columns().length, routes[input].complex());
      inputs[input] = target;
    }
    return target;
  }
}
