package dev.throughline.examples.demo;

import java.util.List;
import java.util.Optional;

/**
 * One of the demo's requests.
 *
 * @param item named in each line that the request causes, which identifies them without the id
 * @param ownId the id that the caller sends, or empty
 * @param tenant the travelling field that the caller sends, or empty
 * @param route the service of each line that it should cause, in order
 */
record Request(
    String title, String item, int cents, String ownId, String tenant, List<String> route) {
  private static final List<String> PAID =
      List.of("gateway", "orders", "billing", "billing", "notifier");
  private static final List<String> DECLINED = PAID.subList(0, 4);

  static final List<Request> ALL =
      List.of(
          new Request("The caller sends its own id", "teapot", 2_400, "my-own-id-42", "", PAID),
          new Request("The caller sends no id", "lamp", 5_900, "", "", PAID),
          new Request("A field travels with the id", "kettle", 3_500, "", "acme", PAID),
          new Request("Billing fails", "piano", 950_000, "", "", DECLINED));

  static Optional<Request> thatCaused(LogLine line) {
    return ALL.stream().filter(request -> request.caused(line)).findFirst();
  }

  boolean caused(LogLine line) {
    return List.of(line.message().split("\\W+", -1)).contains(item);
  }

  List<LogLine> linesIn(List<LogLine> log) {
    return log.stream().filter(this::caused).toList();
  }
}
