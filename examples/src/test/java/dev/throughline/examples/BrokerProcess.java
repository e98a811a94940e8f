package dev.throughline.examples;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Both brokers in a JVM of their own, so that what they hold is not on this one's heap. */
record BrokerProcess(Process process, String kafka, String amqp) implements AutoCloseable {
  private static final String READY = "ready ";

  static BrokerProcess start() throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("brokers"))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), BrokerProcess.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();

    BufferedReader output = process.inputReader();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(READY)) {
        new Thread(() -> output.lines().forEach(System.out::println), "brokers' output").start();
        String[] words = line.split(" ", -1);
        return new BrokerProcess(process, words[1], words[2]);
      }
      System.out.println(line);
    }
    throw new IOException("The brokers did not start");
  }

  /** Runs until its input ends, which it also does if the parent is killed. */
  public static void main(String[] args) {
    try {
      System.out.println(
          READY + KafkaBroker.shared().bootstrapServers() + " " + AmqpBroker.shared().uri());
      System.in.readAllBytes();
    } catch (IOException | RuntimeException e) {
      System.out.println(e);
    } finally {
      System.exit(0);
    }
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().orTimeout(60, SECONDS).join();
  }
}
