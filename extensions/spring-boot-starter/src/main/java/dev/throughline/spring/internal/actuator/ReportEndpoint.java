package dev.throughline.spring.internal.actuator;

import dev.throughline.Diagnostics;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Serves the report at {@code /actuator/throughline}. */
@Endpoint(id = "throughline")
public final class ReportEndpoint {
  @ReadOperation(produces = "text/plain;charset=UTF-8")
  public String report() {
    return Diagnostics.report();
  }
}
