package dev.throughline.sqs;

import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.sqs.Stamper.Shape;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.services.sqs.model.MessageAttributeValue;
import software.amazon.awssdk.services.sqs.model.ReceiveMessageRequest;
import software.amazon.awssdk.services.sqs.model.SendMessageBatchRequest;
import software.amazon.awssdk.services.sqs.model.SendMessageBatchRequestEntry;
import software.amazon.awssdk.services.sqs.model.SendMessageRequest;

/** Changes an SQS client's requests. It is loaded only when there is such a client. */
final class SqsRequests {
  static final AttributeType<MessageAttributeValue> TYPE =
      new AttributeType<>(
          MessageAttributeValue::dataType,
          MessageAttributeValue::stringValue,
          MessageAttributeValue::binaryValue,
          text -> MessageAttributeValue.builder().dataType("String").stringValue(text).build());
  private static final Shape<SendMessageRequest, MessageAttributeValue> SINGLE =
      new Shape<>(
          TYPE,
          SendMessageRequest::messageAttributes,
          send -> AttributeType.sizeOf(send.messageBody()),
          (send, attributes) -> send.toBuilder().messageAttributes(attributes).build());
  private static final Shape<SendMessageBatchRequestEntry, MessageAttributeValue> ENTRY =
      new Shape<>(
          TYPE,
          SendMessageBatchRequestEntry::messageAttributes,
          entry -> AttributeType.sizeOf(entry.messageBody()),
          (entry, attributes) -> entry.toBuilder().messageAttributes(attributes).build());

  private SqsRequests() {}

  static SdkRequest modify(SdkRequest request, Stamper stamper) {
    if (request instanceof SendMessageRequest send && stamper.covers(send.queueUrl())) {
      return stamper.stamp(SINGLE, send, Trace.current());
    }
    if (request instanceof SendMessageBatchRequest batch
        && batch.hasEntries()
        && stamper.covers(batch.queueUrl())) {
      TraceContext context = isGathered(batch) ? TraceContext.empty() : Trace.current();
      return batch.toBuilder().entries(stamper.stampAll(ENTRY, batch.entries(), context)).build();
    }
    if (request instanceof ReceiveMessageRequest receive) {
      return askingForOurs(receive, stamper.config());
    }
    return request;
  }

  /**
   * The SDK's batch manager sends many requests' messages from the thread of the one that filled
   * the batch. It labels its calls, for the user agent, as those of a high-level library.
   */
  private static boolean isGathered(SendMessageBatchRequest batch) {
    return batch
        .overrideConfiguration()
        .filter(call -> call.apiNames().stream().anyMatch(api -> api.name().equals("hll")))
        .isPresent();
  }

  private static SdkRequest askingForOurs(ReceiveMessageRequest receive, TraceConfig config) {
    Set<String> names = new LinkedHashSet<>(receive.messageAttributeNames());
    if (names.contains("All") || names.contains(".*")) {
      return receive;
    }
    Stream.of(
            List.of(config.header()),
            config.alsoRead(),
            config.alsoWrite(),
            config.fields().values())
        .flatMap(Collection::stream)
        .filter(Attributes::isAllowed)
        .forEach(names::add);
    return receive.toBuilder().messageAttributeNames(names).build();
  }
}
