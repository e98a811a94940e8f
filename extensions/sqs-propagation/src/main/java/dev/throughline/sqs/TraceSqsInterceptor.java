package dev.throughline.sqs;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.warnings.Warnings;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.interceptor.SdkExecutionAttribute;

/**
 * Writes the id and the travelling fields into the attributes of SQS and SNS messages, and asks for
 * those attributes in each receive. A receive sets no context: use {@link SqsTrace}.
 *
 * <pre>{@code
 * SqsClient.builder()
 *     .overrideConfiguration(c -> c.addExecutionInterceptor(new TraceSqsInterceptor()))
 * }</pre>
 *
 * <p>Where a message has no room, the fields are left out, and then the id. One instance can serve
 * many clients, sync and async. Add it after any interceptor that adds attributes.
 *
 * @since 0.3.0
 */
public final class TraceSqsInterceptor implements ExecutionInterceptor {
  private final Stamper sqs;
  private final Stamper sns;

  /** Follows {@link TraceConfig#defaults}, also if they are set later. */
  public TraceSqsInterceptor() {
    this(new Stamper("sqs", null), new Stamper("sns", null));
  }

  /** Uses the given settings. */
  public TraceSqsInterceptor(TraceConfig config) {
    this(new Stamper("sqs", requireNonNull(config, "config")), new Stamper("sns", config));
  }

  private TraceSqsInterceptor(Stamper sqs, Stamper sns) {
    this.sqs = sqs;
    this.sns = sns;
    Adapters.inUse("sqs", "TraceSqsInterceptor");
  }

  @Override
  public SdkRequest modifyRequest(Context.ModifyRequest context, ExecutionAttributes attributes) {
    // The name says which service's classes are there to be loaded.
    String service = attributes.getAttribute(SdkExecutionAttribute.SERVICE_NAME);
    try {
      if ("sqs".equalsIgnoreCase(service)) {
        return SqsRequests.modify(context.request(), sqs);
      }
      if ("sns".equalsIgnoreCase(service)) {
        return SnsRequests.modify(context.request(), sns);
      }
    } catch (RuntimeException e) {
      Warnings.warn("An AWS request could not be read, so it is sent unchanged", e);
    }
    return context.request();
  }
}
