package shatter.driver.digits;

import java.io.Serializable;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.region.Selection;

/** The scalars of an eigenproblem, which every round takes along to its task. */
record Question(Frame frame, Selection selection, Aim aim, EigOptions options, Precision precision)
    implements Serializable {}
