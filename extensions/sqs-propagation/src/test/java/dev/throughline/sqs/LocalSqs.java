package dev.throughline.sqs;

import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.elasticmq.rest.sqs.SQSRestServerBuilder;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.sqs.SqsAsyncClient;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.MessageAttributeValue;

/** One ElasticMQ on loopback for all tests, and clients that know no other address. */
final class LocalSqs {
  private static final URI ENDPOINT =
      URI.create(
          "http://127.0.0.1:"
              + SQSRestServerBuilder.withInterface("127.0.0.1")
                  .withDynamicPort()
                  .start()
                  .waitUntilStarted()
                  .localAddress()
                  .getPort());

  /** A peer without Throughline. */
  static final SqsClient PLAIN = client();

  private LocalSqs() {}

  static <B extends AwsClientBuilder<B, C>, C> C build(
      B builder, URI endpoint, ExecutionInterceptor... interceptors) {
    return builder
        .endpointOverride(endpoint)
        .region(Region.US_EAST_1)
        .defaultsMode(DefaultsMode.LEGACY)
        .credentialsProvider(
            StaticCredentialsProvider.create(AwsBasicCredentials.create("made-up", "made-up")))
        .overrideConfiguration(c -> c.executionInterceptors(List.of(interceptors)))
        .build();
  }

  static SqsClient client(ExecutionInterceptor... interceptors) {
    return build(SqsClient.builder(), ENDPOINT, interceptors);
  }

  static SqsAsyncClient asyncClient(ExecutionInterceptor... interceptors) {
    return build(SqsAsyncClient.builder(), ENDPOINT, interceptors);
  }

  static String newQueue() {
    return newQueue("q-" + UUID.randomUUID());
  }

  static String newQueue(String name) {
    return PLAIN.createQueue(r -> r.queueName(name)).queueUrl();
  }

  /** Up to ten messages, with all their attributes. */
  static List<Message> take(String queue) {
    return PLAIN
        .receiveMessage(r -> r.queueUrl(queue).maxNumberOfMessages(10).messageAttributeNames("All"))
        .messages();
  }

  static Map<String, MessageAttributeValue> attributes(Map<String, String> texts) {
    Map<String, MessageAttributeValue> attributes = new LinkedHashMap<>();
    texts.forEach(
        (name, text) ->
            attributes.put(
                name,
                MessageAttributeValue.builder().dataType("String").stringValue(text).build()));
    return attributes;
  }

  static Map<String, String> texts(Message message) {
    Map<String, String> texts = new LinkedHashMap<>();
    message.messageAttributes().forEach((name, value) -> texts.put(name, value.stringValue()));
    return texts;
  }

  /** Sends one message, and returns the attributes that arrive. */
  static List<Map.Entry<String, String>> send(
      SqsClient client, String body, Map<String, String> texts) {
    String queue = newQueue();
    client.sendMessage(
        r -> r.queueUrl(queue).messageBody(body).messageAttributes(attributes(texts)));
    return new ArrayList<>(texts(take(queue).get(0)).entrySet());
  }
}
