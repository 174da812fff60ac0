package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Window;

class RouteTest {
  private static Route onGrid(Layout layout, Need.Selector selector) {
    return new Route(0, 0, Need.View.of(layout), false, selector, layout.columns().owners(), false);
  }

  @Test
  void oneGridRowAndOneGridColumnTellWhatEveryTaskIsOwed() {
    Layout layout = new Tiling(4, 3, 5).layout(53, 53);
    int[] panel = Window.range(6, 19);
    for (Need.Selector selector :
        List.<Need.Selector>of(
            layout::window,
            task -> layout.window(task).transposed(),
            task -> new Window(layout.window(task).rows(), panel),
            task -> new Window(panel, layout.window(task).rows()),
            task -> new Window(layout.window(task).columns(), panel),
            task -> new Window(panel, panel))) {
      Route route = onGrid(layout, selector);
      for (int sender = 0; sender < layout.partitions(); sender++) {
        Window[] owed = route.owed(sender, layout.partitions());
        for (int task = 0; task < owed.length; task++) {
          Window wanted = selector.windowOf(task);
          Window expected = route.local(wanted, route.places(wanted, sender));
          assertArrayEquals(expected.rows(), owed[task].rows());
          assertArrayEquals(expected.columns(), owed[task].columns());
        }
      }
    }
  }

  @Test
  void aSenderWorksOutOnly128WindowsOf4096() {
    Layout layout = new Tiling(1536, 64, 64).layout(100_000, 100_000);
    AtomicInteger windows = new AtomicInteger();
    Need.Selector counting =
        task -> {
          windows.incrementAndGet();
          return layout.window(task);
        };
    assertEquals(4096, onGrid(layout, counting).owed(70, layout.partitions()).length);
    assertEquals(128, windows.get());
  }
}
