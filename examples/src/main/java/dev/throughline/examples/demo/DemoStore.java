package dev.throughline.examples.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The store that the services write, which stays after the run. The demo runs in its module's
 * folder.
 */
final class DemoStore {
  private static final Path VIEWER = Path.of("../extensions/log-viewer/target/throughline.jar");

  private final Path file =
      Path.of(System.getProperty("store", "target/logs.sqlite")).toAbsolutePath();

  Path file() {
    return file;
  }

  /** Removes the last run's, which used some of the same ids. */
  void clear() throws IOException {
    for (String ending : List.of("", "-wal", "-shm")) {
      Files.deleteIfExists(Path.of(file + ending));
    }
  }

  /** A {@code show} and a {@code serve} command, which work from any folder. */
  List<String> commands(String id) {
    String viewer = "java -jar " + quoted(VIEWER.toAbsolutePath().normalize());
    return List.of(
        viewer + " show " + quoted(id) + " " + quoted(file), viewer + " serve " + quoted(file));
  }

  private static String quoted(Object word) {
    String text = word.toString();
    return text.matches("[\\w./:-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
