package shatter.jobs.plan;

/**
 * What some steps cost, one after the other.
 *
 * @param flops real operations in all tasks together, by the textbook count
 * @param serialFlops those that one task does while all others of the step wait
 */
public record Cost(
    double flops, double serialFlops, double stages, double tasks, double shuffledBytes) {
  static final Cost NONE = new Cost(0, 0, 0, 0, 0);

  Cost plus(Cost other) {
    return new Cost(
        flops + other.flops,
        serialFlops + other.serialFlops,
        stages + other.stages,
        tasks + other.tasks,
        shuffledBytes + other.shuffledBytes);
  }

  Cost times(double count) {
    return new Cost(
        count * flops, count * serialFlops, count * stages, count * tasks, count * shuffledBytes);
  }
}
