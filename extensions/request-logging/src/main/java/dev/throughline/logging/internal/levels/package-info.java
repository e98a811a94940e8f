/** Lets a log call pass its logger's level, on Logback and on Log4j2. Not API. */
@NullMarked
package dev.throughline.logging.internal.levels;

import org.jspecify.annotations.NullMarked;
