/** The plugins that Log4j2 finds by itself. Not API. */
@NullMarked
package dev.throughline.logging.internal.log4j;

import org.jspecify.annotations.NullMarked;
