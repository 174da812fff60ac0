/** Internal: checks a result against its defining identity. */
package shatter.jobs.check;
