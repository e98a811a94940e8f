package dev.throughline.testing;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

class MapContractTest extends CarrierContract {
  Carrier<Map<String, String>> carrier() {
    return Carrier.forMap();
  }

  @Override
  protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler) {
    Propagator.of("map", carrier(), config).receive(headers, "job").run(handler);
  }

  @Override
  protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers) {
    Map<String, String> message = new HashMap<>(headers);
    Propagator.of("map", carrier(), config).inject(message);
    return List.copyOf(message.entrySet());
  }
}
