package dev.throughline.benchmarks;

import dev.throughline.sqs.SqsTrace;
import dev.throughline.sqs.TraceSqsInterceptor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.interceptor.SdkExecutionAttribute;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.SendMessageRequest;

/** A new request, its one send and the delivery, through the SDK's hook and without a client. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class SqsBenchmark {
  private static final int BATCH = 100;
  private static final SendMessageRequest SEND =
      SendMessageRequest.builder().queueUrl("mail").messageBody("0123456789abcdef").build();

  @Param({"BARE", "THROUGHLINE"})
  public Library library;

  @Param({"0", "3"})
  public int fields;

  private final List<Message> queue = new ArrayList<>();
  private final ExecutionAttributes call =
      new ExecutionAttributes().putAttribute(SdkExecutionAttribute.SERVICE_NAME, "Sqs");
  private Propagation propagation;
  private ExecutionInterceptor interceptor;
  private @Nullable String seen;

  public SqsBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    propagation = library.withFields(fields);
    interceptor =
        library == Library.BARE ? new ExecutionInterceptor() {} : new TraceSqsInterceptor();
    propagation.check(this::send, this::deliver);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public @Nullable String hop() throws Exception {
    for (int i = 0; i < BATCH; i++) {
      try (AutoCloseable request = propagation.beginRequest()) {
        send();
      }
    }
    return deliver();
  }

  private void send() {
    SendMessageRequest sent = (SendMessageRequest) interceptor.modifyRequest(() -> SEND, call);
    queue.add(
        Message.builder()
            .body(sent.messageBody())
            .messageAttributes(sent.messageAttributes())
            .build());
  }

  private @Nullable String deliver() {
    Consumer<Message> handler = message -> seen = propagation.read();
    if (library == Library.BARE) {
      queue.forEach(handler);
    } else {
      SqsTrace.forEach(queue, handler);
    }
    queue.clear();
    return seen;
  }
}
