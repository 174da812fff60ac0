/** Internal. The smallest singular value of z − A on a grid of points z. */
package shatter.driver.pseudospectrum;
