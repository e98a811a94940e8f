package dev.throughline.viewer.internal.commandline;

import dev.throughline.viewer.internal.page.Api;
import dev.throughline.viewer.internal.page.PageServer;
import dev.throughline.viewer.internal.page.Tab;
import dev.throughline.viewer.internal.reading.Spools;
import java.io.IOException;
import java.net.BindException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = "Serves a page for finding requests, on loopback, until Ctrl-C.")
final class ServeCommand implements Callable<Integer> {
  private static final int USUAL_PORT = 7311;
  private static final int MAX_TABS = 16;

  private final Terminal terminal;

  @Parameters(arity = "1..*", paramLabel = "PATH", description = ReadOptions.PATH_HELP)
  private List<String> paths = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port; 0 is any (default: " + USUAL_PORT + ", or any if that is taken).")
  private @Nullable Integer port;

  @Option(
      names = "--tab",
      paramLabel = "NAME=URL",
      description = "Add a tab for another tool on this machine. May be repeated.")
  private List<String> tabs = new ArrayList<>();

  @Mixin private ReadOptions options = new ReadOptions();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (port != null && (port < 0 || port > 65_535)) {
      throw new IllegalArgumentException("The port must be from 0 to 65535");
    }
    if (tabs.size() > MAX_TABS) {
      throw new IllegalArgumentException("Give " + MAX_TABS + " tabs at most");
    }
    List<Tab> tools = tabs.stream().map(Tab::parse).toList();
    try (Spools spools = new Spools(terminal.in(), terminal::note);
        PageServer server = bind(new Api(paths, options.keys(), options.times(), spools), tools)) {
      terminal.println("Serving http://127.0.0.1:" + server.port() + "/");
      terminal.flush();
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return ExitCode.FOUND;
  }

  private PageServer bind(Api api, List<Tab> tools) throws IOException {
    try {
      return new PageServer(port != null ? port : USUAL_PORT, api, tools);
    } catch (BindException e) {
      if (port != null) {
        throw new IOException("port " + port + " cannot be used: " + e.getMessage(), e);
      }
      return new PageServer(0, api, tools);
    }
  }
}
