/** Finds the secrets in a text, by their keys and their shapes. No part of the API. */
@NullMarked
package dev.throughline.logging.internal.masking;

import org.jspecify.annotations.NullMarked;
