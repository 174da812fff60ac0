/** Internal. Draws a pseudospectrum as labelled contours. */
package shatter.jobs.contour;
