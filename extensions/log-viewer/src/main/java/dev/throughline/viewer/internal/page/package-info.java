/**
 * Serves the web page and answers its questions. The page's own files are resources in the folder
 * {@code files}.
 */
@NullMarked
package dev.throughline.viewer.internal.page;

import org.jspecify.annotations.NullMarked;
