/**
 * Internal. Parquet: Shatter's own folder of tiles, in and out, and tables of entries as Spark
 * programs have them. It uses the Parquet library that ships with Spark, and needs no SQL session.
 */
package shatter.blockmatrix.io.parquet;
