/** What new threads inherit of the MDC. It knows nothing of scopes. */
@NullMarked
package dev.throughline.internal.mdc;

import org.jspecify.annotations.NullMarked;
