package dev.throughline.examples.demo;

import static java.util.Objects.requireNonNull;

import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.examples.Billing;
import dev.throughline.examples.Gateway;
import dev.throughline.examples.Notifier;
import dev.throughline.examples.Orders;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Sends overlapping requests through the four services, then shows and checks their logs. */
public final class Demo {
  private static volatile boolean exiting;

  private final DemoStore store = new DemoStore();
  private final Screen screen = new Screen();
  private final Transcript transcript = new Transcript(this::showUnlessExiting);

  /** How long {@code -Dstay} keeps the services running. */
  private static final Duration STAY = Duration.ofHours(1);

  private Demo() {}

  /** Exits with 0 only if every hop of every request logged the right id. */
  public static void main(String[] args) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> exiting = true));
    exitWithParent();
    // The clients in this JVM would only complain of brokers that are being stopped.
    System.setProperty("LIBRARY_LOG_LEVEL", "OFF");
    var demo = new Demo();
    boolean passed = false;
    try {
      passed = demo.run();
    } catch (Exception e) {
      // After Ctrl-C, things fail because they are being stopped.
      if (!exiting) {
        demo.explain(e);
      }
    } catch (Error e) {
      e.printStackTrace(System.out);
    }
    System.exit(passed ? 0 : 1);
  }

  private boolean run() throws Exception {
    store.clear();
    screen.heading("Starting the brokers");
    String name = "throughline-demo-" + UUID.randomUUID();
    try (var amqp = AmqpBroker.start();
        var kafka = KafkaBroker.start();
        var topic = new TemporaryTopic(kafka.bootstrapServers(), name);
        var services = new Services(transcript, environment(kafka, amqp, name))) {
      screen.heading(
          "Starting -HTTP-> gateway -gRPC-> orders -Kafka-> billing -RabbitMQ-> notifier");
      int gatewayPort = start(services);

      screen.heading("Sending " + Request.ALL.size() + " requests at once");
      Map<Request, String> echoedIds = Caller.send(Request.ALL, gatewayPort);
      if (!transcript.await(Duration.ofSeconds(30), Demo::allHaveFinished)) {
        screen.failure("Not every request finished within 30 s.");
      }
      boolean passed = report(echoedIds, transcript.lines());
      if (passed) {
        screen.heading("To see the failed request again, in the terminal or in a page:");
        String failed = requireNonNull(echoedIds.get(Request.ALL.get(Request.ALL.size() - 1)));
        store.commands(failed).forEach(screen::success);
      }
      if (passed && Boolean.getBoolean("stay")) {
        screen.heading("Still running, for an hour or until Ctrl-C. Send an id of your own:");
        screen.success(Caller.curlLine(gatewayPort));
        transcript.await(STAY, lines -> false);
      }
      return passed;
    }
  }

  private Map<String, String> environment(KafkaBroker kafka, AmqpBroker amqp, String name) {
    return Map.of(
        "KAFKA_BOOTSTRAP_SERVERS",
        kafka.bootstrapServers(),
        "AMQP_URI",
        amqp.uri(),
        "TOPIC",
        name,
        "QUEUE",
        name,
        "LOG_STORE",
        store.file().toString(),
        "THROUGHLINE_FIELDS",
        "tenant");
  }

  /** Returns the gateway's port once all the services are ready. */
  private static int start(Services services) throws Exception {
    services.start(Orders.class, Map.of("PORT", "0"));
    services.start(Billing.class, Map.of());
    services.start(Notifier.class, Map.of());
    String orders = "localhost:" + services.awaitPort(Orders.class);
    services.start(Gateway.class, Map.of("PORT", "0", "ORDERS_ADDRESS", orders));
    services.awaitReady(Billing.class);
    services.awaitReady(Notifier.class);
    return services.awaitPort(Gateway.class);
  }

  private static boolean allHaveFinished(List<LogLine> log) {
    return Request.ALL.stream()
        .allMatch(request -> request.linesIn(log).size() >= request.route().size());
  }

  private boolean report(Map<Request, String> echoedIds, List<LogLine> log) {
    echoedIds.forEach(
        (request, id) -> {
          screen.heading(request.title() + "; the reply says x-request-id: " + id);
          request.linesIn(log).forEach(screen::line);
        });

    screen.heading("Checking the lines above");
    List<String> faults = Check.faults(echoedIds, log);
    faults.forEach(fault -> screen.failure("FAILED " + fault));
    if (faults.isEmpty()) {
      int lines = Request.ALL.stream().mapToInt(request -> request.linesIn(log).size()).sum();
      screen.success(
          "OK: all %d lines of %d requests have the right id.".formatted(lines, echoedIds.size()));
    }
    return faults.isEmpty();
  }

  private void showUnlessExiting(LogLine line) {
    if (!exiting) {
      screen.line(line);
    }
  }

  private void explain(Exception failure) {
    screen.failure("The demo could not run. " + failure.getMessage());
    for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
      screen.failure("  Caused by " + cause);
    }
  }

  /** Maven does not end its children when it is killed; they only get a new parent. */
  private static void exitWithParent() {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    Runnable check =
        () -> {
          if (!ProcessHandle.current().parent().equals(parent)) {
            System.exit(1);
          }
        };
    var unused =
        Executors.newSingleThreadScheduledExecutor()
            .scheduleWithFixedDelay(check, 0, 200, TimeUnit.MILLISECONDS);
  }
}
