/** Writes through logstash-logback-encoder, whichever Jackson it has. No part of the API. */
@NullMarked
package dev.throughline.logging.internal.json;

import org.jspecify.annotations.NullMarked;
