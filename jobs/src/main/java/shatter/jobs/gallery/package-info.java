/** Internal: test matrices, each entry from a formula. */
package shatter.jobs.gallery;
