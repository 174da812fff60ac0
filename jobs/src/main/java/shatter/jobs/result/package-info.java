/** Internal: result folders and files, which appear whole or not at all. */
package shatter.jobs.result;
