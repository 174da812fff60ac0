/**
 * Decides what the columns of a table mean, alike for text, Parquet and DataFrames, and reads the
 * tables whose records are a matrix's rows. Internal.
 */
package shatter.formats.table;
