/** Internal: the command line, with one class a command. */
package shatter.jobs.command;
