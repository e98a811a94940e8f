package dev.throughline.agent.internal.loading;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The jars inside the agent's, which the application's class loader does not see. */
final class EmbeddedJars {
  private static final Map<String, Map<String, byte[]>> READ = new ConcurrentHashMap<>();

  private EmbeddedJars() {}

  /** A jar's files by their paths. It is read at first use. */
  static Map<String, byte[]> filesOf(String jar) {
    return READ.computeIfAbsent(jar, EmbeddedJars::read);
  }

  static URL locationOf(String jar) {
    return Objects.requireNonNull(
        EmbeddedJars.class.getResource("/META-INF/throughline/" + jar + ".jar"), jar);
  }

  private static Map<String, byte[]> read(String jar) {
    Map<String, byte[]> files = new HashMap<>();
    try (ZipInputStream in = new ZipInputStream(locationOf(jar).openStream())) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        files.put(entry.getName(), in.readAllBytes());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }
}
