/** Internal. Matrices as tiles dealt over a 2D grid of Spark partitions. */
package shatter.blockmatrix.distributed;
