/**
 * What Throughline says about itself in the log. Each kind of warning is limited to one a minute.
 */
@NullMarked
package dev.throughline.internal.warnings;

import org.jspecify.annotations.NullMarked;
