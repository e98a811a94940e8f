package dev.throughline.agent.internal.installers;

import dev.throughline.TraceConfig;
import dev.throughline.agent.internal.runtime.Console;
import dev.throughline.http.HttpTrace;
import java.net.http.HttpClient;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For the JDK's {@code HttpClient}. An application that asked for nothing sends ids to nobody. */
final class JdkClientInstaller {
  private static final String KEY = "throughline.hosts";

  private JdkClientInstaller() {}

  static @Nullable HttpClient built(HttpClient client) {
    // The core's default is every host, which here counts only if somebody wrote it.
    if (!TraceConfig.defaults().hosts().equals(List.of("*"))
        || System.getProperties().stringPropertyNames().stream().anyMatch(KEY::equalsIgnoreCase)
        || System.getenv("THROUGHLINE_HOSTS") != null) {
      return HttpTrace.wrap(client);
    }
    Console.notCovered("outgoing HTTP calls", "list the hosts that may have the id in " + KEY);
    return null;
  }
}
