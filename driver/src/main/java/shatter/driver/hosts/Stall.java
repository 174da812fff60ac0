package shatter.driver.hosts;

import java.time.Duration;

/**
 * A time in which no task has ended.
 *
 * @param awaited what is being waited for, such as "w2, which does not answer"
 */
public record Stall(String awaited, Duration length) {}
