/** Internal. What the text formats share: encodings, lines, numbers, and parts for many tasks. */
package shatter.blockmatrix.io.text;
