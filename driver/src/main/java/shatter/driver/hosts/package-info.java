/**
 * Notices a host that is neither well nor dead, and takes it out of the work: one that is silent,
 * is cut off from the others, or has a failing scratch disk.
 */
package shatter.driver.hosts;
