/**
 * Reaches the clients that Spring Cloud Stream's binders make. They are no beans of the
 * application, and so no post-processor sees them.
 */
@NullMarked
package dev.throughline.spring.internal.cloud;

import org.jspecify.annotations.NullMarked;
