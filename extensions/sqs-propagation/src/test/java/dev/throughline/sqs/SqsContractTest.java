package dev.throughline.sqs;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.RefusalContract;
import dev.throughline.testing.CarrierContract;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.sqs.SqsClient;

class SqsContractTest extends CarrierContract {
  @Override
  protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler) {
    String queue = LocalSqs.newQueue();
    LocalSqs.PLAIN.sendMessage(
        r -> r.queueUrl(queue).messageBody("m").messageAttributes(LocalSqs.attributes(headers)));
    SqsTrace.forEach(LocalSqs.take(queue), config, message -> handler.run());
  }

  @Override
  protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers) {
    try (SqsClient client = LocalSqs.client(new TraceSqsInterceptor(config))) {
      return LocalSqs.send(client, "m", headers);
    }
  }

  @Override
  protected boolean canCarry(String value) {
    return !value.isEmpty() && !value.contains("\0");
  }

  @Test
  void whatAnEdgeRefusedIsNotSent() throws Exception {
    RefusalContract.check(headers -> send(RefusalContract.EDGE, headers));
  }
}
