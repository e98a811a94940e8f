package app;

import dev.throughline.Trace;
import dev.throughline.kafka.TraceProcessorWrapper;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;

public class Main {
  public static void main(String[] args) {
    ProcessorSupplier<String, String, Void, Void> printer =
        () -> record -> System.out.println("processor " + Trace.currentId());
    var record = new Record<>("key", "value", 0);
    record.headers().add("x-request-id", "A".getBytes(StandardCharsets.UTF_8));

    new TraceProcessorWrapper().wrapProcessorSupplier("printer", printer).get().process(record);
  }
}
