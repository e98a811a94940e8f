/**
 * The subcommands, their options and their exit codes. All that they print goes through the
 * terminal, which escapes it.
 */
@NullMarked
package dev.throughline.viewer.internal.commandline;

import org.jspecify.annotations.NullMarked;
