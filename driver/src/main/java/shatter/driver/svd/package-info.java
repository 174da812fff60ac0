/** Internal. The singular value decomposition, through the Hermitian eigensolver. */
package shatter.driver.svd;
