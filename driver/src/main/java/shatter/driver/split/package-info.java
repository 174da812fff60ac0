/** Internal. SPLIT and DEFLATE: cutting a spectrum in two, and a basis for each side. */
package shatter.driver.split;
