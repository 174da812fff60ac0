/** Internal: {@code report.html}, one self-contained page about a spectrum. */
package shatter.jobs.page;
