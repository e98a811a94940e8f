/** The last step of the build. It reads Surefire's reports, and names the skipped tests. */
@NullMarked
package dev.throughline.skips;

import org.jspecify.annotations.NullMarked;
