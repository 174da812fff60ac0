/**
 * Reads and writes Shatter's own Parquet folder of tiles, and reads tables as Spark programs write
 * them. It uses the Parquet library that ships with Spark, and needs no SQL session. Internal.
 */
package shatter.formats.parquet;
