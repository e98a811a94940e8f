package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.fixtures.LogLines;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the manual's nginx configuration in front of Tomcat. */
class NginxTest {
  private static final Path NGINX = Path.of("/usr/sbin/nginx");

  @TempDir Path folder;

  @Test
  void nginxsIdOrTheClientsIsInOurLogsAndInOneResponseHeader() throws Exception {
    assumeTrue(Files.isExecutable(NGINX), "Install nginx (apt-get install nginx)");
    Logger logger = LoggerFactory.getLogger(NginxTest.class);
    try (LogLines log = new LogLines();
        Site site =
            Site.start(
                Site.Container.TOMCAT,
                new TraceServletFilter(),
                (request, response) -> logger.info("served"))) {
      int port = freePort();
      Process nginx = start(port, site.port());
      try {
        Reply made =
            await().ignoreExceptions().until(() -> Reply.fetch(port, "/"), Objects::nonNull);
        Reply own = Reply.fetch(port, "/", "X-Request-ID: abc-1");
        Reply invalid = Reply.fetch(port, "/", "X-Request-ID: <b>");

        List<String> ids =
            Stream.of(made, own, invalid).flatMap(reply -> reply.ids().stream()).toList();
        assertThat(log.containing("served")).extracting(LogLines.Line::id).isEqualTo(ids);
        assertThat(String.join(" ", ids)).matches("[0-9a-f]{32} abc-1 [-0-9a-f]{36}");
        await().until(() -> Files.readAllLines(folder.resolve("access.log")).size() == 3);
        assertThat(Files.readAllLines(folder.resolve("access.log")).get(0))
            .isEqualTo(ids.get(0) + " " + ids.get(0));
      } finally {
        nginx.destroy();
        nginx.waitFor();
      }
    }
  }

  private Process start(int port, int upstream) throws IOException {
    String page = Files.readString(Path.of("../../docs/http.md"));
    int start = page.indexOf("```nginx") + "```nginx".length();
    String manual =
        page.substring(start, page.indexOf("```", start))
            .replace(":8000", ":" + port)
            .replace(":8080", ":" + upstream);
    String temporary =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + kind + ";")
            .collect(Collectors.joining());
    Files.writeString(
        folder.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid nginx.pid; events {}
        http {
          log_format ids '$request_id $upstream_http_x_request_id'; access_log access.log ids;
          %s %s
        }
        """
            .formatted(temporary, manual));
    return new ProcessBuilder(
            NGINX.toString(), "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr")
        .redirectErrorStream(true)
        .redirectOutput(Path.of("target", "nginx.log").toFile())
        .start();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
