package dev.throughline.examples.demo;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Judges the services' logs by what the caller sent and got back. */
final class Check {
  private Check() {}

  /** Returns one sentence for each thing that is wrong. */
  static List<String> faults(Map<Request, String> echoedIds, List<LogLine> log) {
    List<String> faults = new ArrayList<>();
    Set<String> seenIds = new HashSet<>();
    echoedIds.forEach(
        (request, echoedId) -> {
          if (!echoedId.isEmpty() && !seenIds.add(echoedId)) {
            faults.add(request.item() + ": another request also has the id " + echoedId);
          }
          for (String fault : faultsOf(request, echoedId, request.linesIn(log))) {
            faults.add(request.item() + ": " + fault);
          }
        });
    for (LogLine line : log) {
      if (!line.id().isEmpty() && Request.thatCaused(line).isEmpty()) {
        faults.add(
            "%s logged \"%s\", which is of no request, with the id %s"
                .formatted(line.service(), line.message(), line.id()));
      }
    }
    return faults;
  }

  private static List<String> faultsOf(Request request, String echoedId, List<LogLine> lines) {
    List<String> faults = new ArrayList<>();
    String id = request.ownId().isEmpty() ? echoedId : request.ownId();
    if (echoedId.isEmpty()) {
      faults.add("the reply had no id");
    } else if (!echoedId.equals(id)) {
      faults.add("the reply had the id [%s], not [%s]".formatted(echoedId, id));
    }
    List<String> route = lines.stream().map(LogLine::service).toList();
    if (!route.equals(request.route())) {
      faults.add("its lines came from " + route + ", not " + request.route());
    }
    for (LogLine line : lines) {
      if (!line.id().equals(id)) {
        faults.add("%s logged the id [%s], not [%s]".formatted(line.service(), line.id(), id));
      }
      if (!line.tenant().equals(request.tenant())) {
        faults.add(
            "%s logged the tenant [%s], not [%s]"
                .formatted(line.service(), line.tenant(), request.tenant()));
      }
    }
    return faults;
  }
}
