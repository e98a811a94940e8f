package dev.throughline.viewer.internal.commandline;

import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.searching.ListFilter;
import dev.throughline.viewer.internal.searching.RequestListing;
import dev.throughline.viewer.internal.searching.Tally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "list", description = "Prints recent requests, the newest first.")
final class ListCommand implements Callable<Integer> {
  static final int DEFAULT_LIMIT = 50;

  private final Terminal terminal;

  @Parameters(arity = "1..*", paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private List<String> paths = new ArrayList<>();

  @Option(
      names = "--id",
      paramLabel = "START",
      description = "Only those whose id starts with this.")
  private @Nullable String idStart;

  @Option(
      names = "--text",
      paramLabel = "TEXT",
      description = "Only those with this in a message, stack trace or operation, in any case.")
  private @Nullable String text;

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description = "Only those that passed through this service.")
  private @Nullable String service;

  @Option(
      names = "--origin",
      paramLabel = "ORIGINS",
      description = "Only those with a hop whose id was one of these, such as missing,refused.")
  private @Nullable String origin;

  @Option(
      names = "--since",
      paramLabel = "WHEN",
      description = "Only those that ended then or later: 15m (ago), 09:30 or 2026-12-01T09:30.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "WHEN",
      description = "Only those that started then or earlier.")
  private @Nullable String until;

  @Option(names = "--failed", description = "Only those with a failed hop or an ERROR line.")
  private boolean failed;

  @Option(
      names = "--slower-than",
      paramLabel = "TIME",
      description = "Only those that took longer than this, such as 500ms or 2s.")
  private @Nullable String slowerThan;

  @Option(
      names = "--field",
      paramLabel = "NAME=VALUE",
      description = "Only those with this field. May be repeated.")
  private List<String> fields = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "How many to print (default: ${DEFAULT-VALUE}).")
  private int limit = DEFAULT_LIMIT;

  @Option(names = "--json", description = "Print each request as one JSON object.")
  private boolean json;

  @Mixin private ReadOptions options = new ReadOptions();

  ListCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ListFilter filter =
        new ListFilter(
            new ListFilter.Typed(
                idStart, text, fields, service, origin, failed, slowerThan, since, until),
            options.zone(),
            limit);
    Scan scan = options.scan(paths, terminal);
    List<Tally> requests = RequestListing.run(filter, scan, terminal.progress(scan.sources()));
    if (json) {
      for (Tally request : requests) {
        terminal.println(Json.of(request.asJson()));
      }
    } else {
      new TextReport(terminal, options.zone()).print(requests);
    }
    terminal.flush();
    if (requests.isEmpty()) {
      terminal.note("no request matches");
      return ExitCode.NOT_FOUND;
    }
    if (requests.size() == limit) {
      terminal.note("these are the newest " + limit + "; --limit shows more");
    }
    return ExitCode.FOUND;
  }
}
