/** Internal: the entry point of {@code spark-submit}, and how a command's end is reported. */
package shatter.jobs;
