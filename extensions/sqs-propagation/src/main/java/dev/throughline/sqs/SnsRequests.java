package dev.throughline.sqs;

import dev.throughline.Trace;
import dev.throughline.sqs.Stamper.Shape;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.services.sns.model.MessageAttributeValue;
import software.amazon.awssdk.services.sns.model.PublishBatchRequest;
import software.amazon.awssdk.services.sns.model.PublishBatchRequestEntry;
import software.amazon.awssdk.services.sns.model.PublishRequest;

/** Changes an SNS client's requests. It is loaded only when there is such a client. */
final class SnsRequests {
  private static final AttributeType<MessageAttributeValue> TYPE =
      new AttributeType<>(
          MessageAttributeValue::dataType,
          MessageAttributeValue::stringValue,
          MessageAttributeValue::binaryValue,
          text -> MessageAttributeValue.builder().dataType("String").stringValue(text).build());
  private static final Shape<PublishRequest, MessageAttributeValue> SINGLE =
      new Shape<>(
          TYPE,
          PublishRequest::messageAttributes,
          publish ->
              AttributeType.sizeOf(publish.message()) + AttributeType.sizeOf(publish.subject()),
          (publish, attributes) -> publish.toBuilder().messageAttributes(attributes).build());
  private static final Shape<PublishBatchRequestEntry, MessageAttributeValue> ENTRY =
      new Shape<>(
          TYPE,
          PublishBatchRequestEntry::messageAttributes,
          entry -> AttributeType.sizeOf(entry.message()) + AttributeType.sizeOf(entry.subject()),
          (entry, attributes) -> entry.toBuilder().messageAttributes(attributes).build());

  private SnsRequests() {}

  /** A publish without a topic goes to a phone or a device, and is left alone. */
  static SdkRequest modify(SdkRequest request, Stamper stamper) {
    if (request instanceof PublishRequest publish && stamper.covers(publish.topicArn())) {
      return stamper.stamp(SINGLE, publish, Trace.current());
    }
    if (request instanceof PublishBatchRequest batch
        && batch.hasPublishBatchRequestEntries()
        && stamper.covers(batch.topicArn())) {
      return batch.toBuilder()
          .publishBatchRequestEntries(
              stamper.stampAll(ENTRY, batch.publishBatchRequestEntries(), Trace.current()))
          .build();
    }
    return request;
  }
}
