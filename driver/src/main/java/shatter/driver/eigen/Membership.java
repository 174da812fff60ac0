package shatter.driver.eigen;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import shatter.blockmatrix.Complex;
import shatter.driver.basis.Estimate;
import shatter.driver.region.Bound;
import shatter.driver.region.Ranking;
import shatter.driver.region.Selection;

/**
 * Which of some computed eigenvalues a selection takes. It sees only scalars.
 *
 * @param kept the indices of those that are selected or may be, in {@link Estimate#ORDER}
 * @param undecided those of them whose error reaches across the boundary, or to a rival for the
 *     last place of a ranking
 */
public record Membership(List<Integer> kept, List<Integer> undecided) {
  /** Measures where the eigenvalues lie, which may take more digits than their estimates have. */
  public interface Ruler {
    /** How far inside the bound the eigenvalue of this index lies. */
    double depth(Bound bound, int index);

    /** How much deeper inside the first lies than the second. */
    default double lead(Bound bound, int one, int other) {
      return depth(bound, one) - depth(bound, other);
    }
  }

  /** A ranking does not part a conjugate pair of a real matrix. */
  public static Membership of(Selection selection, List<Estimate> estimates, boolean real) {
    return of(selection, estimates, real, (bound, j) -> bound.depth(estimates.get(j).value()));
  }

  /** The same, by another ruler than that of doubles. */
  public static Membership of(
      Selection selection, List<Estimate> estimates, boolean real, Ruler ruler) {
    List<Integer> kept = new ArrayList<>();
    Set<Integer> undecided = new HashSet<>();
    for (int j : Estimate.sorted(estimates)) {
      Estimate one = estimates.get(j);
      boolean inside = true;
      boolean outside = false;
      for (Bound bound : selection.bounds()) {
        double reach = bound.isHorizontal() && one.surelyReal() ? 0 : one.reach();
        inside &= ruler.depth(bound, j) > reach;
        outside |= ruler.depth(bound, j) <= -reach;
      }
      if (!outside) {
        kept.add(j);
        if (!inside) {
          undecided.add(j);
        }
      }
    }
    selection
        .ranking()
        .ifPresent(ranking -> rank(ranking, ruler, estimates, real, kept, undecided));
    return new Membership(List.copyOf(kept), kept.stream().filter(undecided::contains).toList());
  }

  public List<Estimate> keptOf(List<Estimate> estimates) {
    return kept.stream().map(estimates::get).toList();
  }

  public List<Complex> undecidedOf(List<Estimate> estimates) {
    return undecided.stream().map(j -> estimates.get(j).value()).toList();
  }

  /** Removes from the kept ones those that enough others are sure to precede. */
  private static void rank(
      Ranking ranking,
      Ruler ruler,
      List<Estimate> all,
      boolean real,
      List<Integer> kept,
      Set<Integer> undecided) {
    Bound order = ranking.bound();
    int count = ranking.count();
    List<Integer> sure =
        kept.stream()
            .filter(j -> !undecided.contains(j))
            .sorted((j, k) -> (int) Math.signum(ruler.lead(order, k, j)))
            .toList();
    if (sure.size() < count) {
      return;
    }
    int last = sure.get(count - 1);
    Predicate<Integer> tied =
        j -> Math.abs(ruler.lead(order, j, last)) <= all.get(j).reach() + all.get(last).reach();
    kept.removeIf(j -> ruler.lead(order, j, last) < 0 && !tied.test(j));
    Complex value = all.get(last).value();
    boolean pairParted =
        real
            && !value.isReal()
            && sure.size() > count
            && kept.contains(sure.get(count))
            && all.get(sure.get(count)).value().equals(value.conjugate());
    if (kept.size() > count + (pairParted ? 1 : 0)) {
      kept.stream().filter(tied).forEach(undecided::add);
    }
  }
}
