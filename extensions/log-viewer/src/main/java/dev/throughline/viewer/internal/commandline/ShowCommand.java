package dev.throughline.viewer.internal.commandline;

import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.searching.RequestSearch;
import dev.throughline.viewer.internal.searching.RequestView;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Prints one request's hops and lines, in time order.")
final class ShowCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "ID", description = "The request's id.")
  private String id = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "PATH",
      description = ReadOptions.PATH_HELP)
  private List<String> paths = new ArrayList<>();

  @Option(names = "--json", description = "Print each line as one JSON object.")
  private boolean json;

  @Mixin private ReadOptions options = new ReadOptions();

  ShowCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (id.isBlank()) {
      throw new IllegalArgumentException("The id is empty");
    }
    Scan scan = options.scan(paths, terminal);
    RequestView request = RequestSearch.run(id.strip(), scan, terminal.progress(scan.sources()));
    if (json) {
      for (var lines = request.linesAsJson().iterator(); lines.hasNext(); ) {
        var line = lines.next();
        line.remove("source"); // A line prints the same wherever its file lies.
        terminal.println(Json.of(line));
      }
    } else if (!request.isEmpty()) {
      new TextReport(terminal, options.zone()).print(request);
    }
    terminal.flush();
    if (request.lines().isEmpty()) {
      terminal.note("no line has the id " + request.id() + "; list --id finds ids by their start");
    }
    if (request.mayBeIncomplete()) {
      terminal.note("lines may be missing: some were lost, removed or left out");
    }
    return request.isEmpty() ? ExitCode.NOT_FOUND : ExitCode.FOUND;
  }
}
