package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import org.apache.kafka.common.header.Headers;

/**
 * How an interceptor or a wrapper reads its consumer's records.
 *
 * @param areOwn whether they are not the defaults, which is too dear to ask for each batch
 */
record ConsumerSettings(Propagator<Headers> propagator, boolean areOwn) {
  ConsumerSettings(Propagator<Headers> propagator) {
    this(propagator, propagator.config() != TraceConfig.defaults());
  }
}
