/** Internal: what a solve will cost on a cluster, and the settings for it. */
package shatter.jobs.plan;
