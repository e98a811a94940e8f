/**
 * Rules for the references between packages. They read the compiled classes of every module in the
 * project, so a new module or package is covered as it is.
 */
package dev.throughline.architecture;
