package dev.throughline.agentbenchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/** A program that starts its logging, makes two hand-offs, and prints what it has used. */
public final class StartUp {
  /** CPU time of all threads, and the peak of resident memory. */
  record Used(double millis, double mebibytes) {}

  private StartUp() {}

  public static void main(String[] args) throws Exception {
    LoggerFactory.getLogger(StartUp.class).trace("Started");
    ExecutorService pool = Executors.newFixedThreadPool(1);
    CompletableFuture.runAsync(() -> {}, pool).thenRunAsync(() -> {}, pool).get();
    pool.shutdown();
    String peak =
        Files.readString(Path.of("/proc/self/status")).replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1");
    long millis = ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
    System.out.println(millis + " " + peak);
  }

  static Used under(Rival rival) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(rival.options());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), StartUp.class.getName()));
    Process process =
        new ProcessBuilder(command).redirectError(Path.of("target/start-up.log").toFile()).start();
    String[] used =
        new String(process.getInputStream().readAllBytes(), UTF_8).strip().split(" ", -1);
    if (process.waitFor() != 0) {
      throw new IOException("It failed under " + rival + "; see target/start-up.log");
    }
    return new Used(Double.parseDouble(used[0]), Double.parseDouble(used[1]) / 1024);
  }
}
