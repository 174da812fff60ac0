/** Internal: times the operations on the cluster at hand. */
package shatter.jobs.bench;
