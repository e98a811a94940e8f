package dev.throughline.viewer;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.throughline.viewer.internal.commandline.MainCommand;
import dev.throughline.viewer.internal.commandline.Terminal;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One run of the command in this JVM, and what it printed. */
record Run(int exitCode, String out, String err) {
  static Run of(Object... args) {
    return withInput(new byte[0], args);
  }

  static Run withInput(byte[] input, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        MainCommand.run(
            new Terminal(new ByteArrayInputStream(input), out, err, false),
            Stream.of(args).map(String::valueOf).toArray(String[]::new));
    return new Run(exitCode, out.toString(), err.toString());
  }

  /** {@code show --json}, with times that name no zone taken as UTC. */
  static Run show(String id, Object... more) {
    return of(
        Stream.concat(Stream.of("show", "--json", "--zone=UTC", id), Stream.of(more)).toArray());
  }

  List<JsonNode> json() {
    List<JsonNode> objects = new ArrayList<>();
    for (String line : out.lines().toList()) {
      try {
        objects.add(new ObjectMapper().readTree(line));
      } catch (JsonProcessingException e) {
        throw new AssertionError(line, e);
      }
    }
    return objects;
  }

  /** Each object's values under these keys, with blanks between them. */
  List<String> column(String... keys) {
    return json().stream()
        .map(
            object ->
                Stream.of(keys)
                    .map(key -> object.get(key).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
