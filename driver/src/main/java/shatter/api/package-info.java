/**
 * Shatter as a library for Spark programs in Java and Scala. This is the only public package: start
 * at {@link shatter.api.Eigensolver}.
 */
package shatter.api;
