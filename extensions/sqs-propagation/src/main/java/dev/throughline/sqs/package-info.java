/**
 * Carries the id through Amazon SQS and SNS. Add a {@link dev.throughline.sqs.TraceSqsInterceptor}
 * to each client, and handle received messages through {@link dev.throughline.sqs.SqsTrace}.
 */
@NullMarked
package dev.throughline.sqs;

import org.jspecify.annotations.NullMarked;
