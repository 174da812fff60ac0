/** Internal: the Spark application of one command: its settings, its log and its capacity. */
package shatter.jobs.session;
