package shatter.blockmatrix.distributed;

import shatter.blockmatrix.Dense;

/** Entries on their way from a partition to one input of a task. */
record Parcel(int input, int sender, Dense entries) {}
