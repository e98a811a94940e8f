/** The names in Kotlin and grpc-kotlin that no compiler checks, and what is lost without each. */
@NullMarked
package dev.throughline.kotlin.internal.foreign;

import org.jspecify.annotations.NullMarked;
