package dev.throughline.viewer;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class JarTest extends ViewerTest {
  @Test
  void theJarRunsAloneAndPrintsUtf8WhateverTheLocale() throws Exception {
    Path store = storeHop("orders", "A", log -> log.info("Zoë"));
    Run show = new Jar(List.of("-Dfile.encoding=US-ASCII"), "show", "--json", "A", store).finish();
    assertThat(show.err()).isEmpty();
    assertThat(show.column("message")).containsExactly("Zoë");
    assertThat(new Jar(List.of(), "show", "B", store).finish().exitCode()).isOne();
    assertThat(new Jar(List.of(), "--version").finish().out())
        .matches("throughline \\d+\\.\\d+\\.\\d+\n");
    assertThat(new Jar(List.of(), "--help").finish().out())
        .contains("show", "list", "serve", "not found");
  }

  @Test
  void aLogAndARequestLargerThanTheHeapAreReadWithProgressOnlyOnATerminal() throws Exception {
    Path log = folder.resolve("large.log");
    String filler = line(1, "B", "x".repeat(1000)) + "\n";
    try (Writer out = Files.newBufferedWriter(log)) {
      for (int i = 0; i < 80_000; i++) {
        out.write(filler);
      }
      out.write(line(2, "A", "found"));
    }
    List<String> small = List.of("-Xmx32m");
    Run piped = new Jar(small, "show", "--json", "A", log).finish();
    assertThat(piped.column("message")).containsExactly("found");
    assertThat(piped.err()).isEmpty();
    Run flood = new Jar(small, "show", "B", log).finish();
    assertThat(flood.exitCode()).isZero();
    assertThat(flood.err()).containsPattern("\\d+ more lines do not fit in memory");

    assumeTrue(
        Files.exists(Path.of("/proc/self")) && Files.exists(Path.of("/usr/bin/script")),
        "Run on Linux, and install script (apt-get install bsdutils)");
    String command =
        Jar.command(small, "show", "A", log).stream()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));
    Process terminal = new ProcessBuilder("/usr/bin/script", "-qec", command, "/dev/null").start();
    assertThat(new String(terminal.getInputStream().readAllBytes(), UTF_8))
        .containsPattern("Reading: \\d+ MB of 85 MB \\(\\d+%\\)")
        .contains("found");
    assertThat(terminal.waitFor()).isZero();
  }

  @Test
  void theServerIsReadOnlyAndAnswersOnlyToLoopbackNames() throws Exception {
    try (Jar server = Jar.serve(write("a.log", line(1, "A", "private")))) {
      int port = server.address().getPort();
      String target = "/api/request?id=A HTTP/1.1\r\n";
      for (String host :
          List.of("localhost:" + port, "127.0.0.1:" + port, "LOCALHOST:9", "[::1]")) {
        assertThat(ask(port, "GET " + target + "Host: " + host))
            .startsWith("HTTP/1.1 200")
            .contains("private", "default-src 'none'");
      }
      for (String header :
          List.of(
              "Host: shop.invalid",
              "Host: localhost.invalid:" + port,
              "Host: 127.0.0.1@shop.invalid",
              "Accept: */*",
              "Host: localhost\r\nHost: shop.invalid",
              "Host: localhost\r\nSec-Fetch-Site: cross-site")) {
        assertThat(ask(port, "GET " + target + header))
            .as(header)
            .startsWith("HTTP/1.1 403")
            .doesNotContain("private");
      }
      assertThat(ask(port, "GET / HTTP/1.1\r\nHost: shop.invalid")).startsWith("HTTP/1.1 403");
      assertThat(ask(port, "DELETE " + target + "Host: localhost")).startsWith("HTTP/1.1 405");
      assertThat(ask(port, "GET /../Api.class HTTP/1.1\r\nHost: localhost"))
          .startsWith("HTTP/1.1 404");
      assertThat(ask(port, "GET /api/requests?slower-than=x HTTP/1.1\r\nHost: localhost"))
          .startsWith("HTTP/1.1 400");
      assertThat(Run.of("serve", "--port", port, folder).err())
          .contains("port " + port + " cannot be used");
    }
  }

  @Test
  void servingStandardInputFollowsItAndLeavesNoFile() throws Exception {
    try (Jar server = new Jar(List.of("-Djava.io.tmpdir=" + folder), "serve", "--port=0", "-")) {
      int port = server.address().getPort();
      for (String message : List.of("first", "second")) {
        server.process.getOutputStream().write((line(1, "A", message) + "\n").getBytes(UTF_8));
        server.process.getOutputStream().flush();
        await()
            .until(
                () -> ask(port, "GET /api/request?id=A HTTP/1.1\r\nHost: localhost"),
                reply -> reply.contains("first") && reply.contains(message));
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  private static String ask(int port, String request) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write((request + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
