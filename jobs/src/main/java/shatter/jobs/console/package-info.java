/** Internal: what the person at the terminal reads: progress, notes and figures. */
package shatter.jobs.console;
