package dev.throughline.viewer;

import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code throughline.jar}. */
@Command(
    name = "throughline",
    description = "Shows what happened to a request, from log stores and log files.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Throughline.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:found", "1:not found", "2:error"})
public final class Throughline {
  static final int FOUND = 0;
  static final int NOT_FOUND = 1;
  static final int ERROR = 2;

  private Throughline() {}

  /** Runs the command, and exits with its code. */
  public static void main(String[] args) {
    System.exit(run(Terminal.ofProcess(), args));
  }

  static int run(Terminal terminal, String... args) {
    CommandLine command =
        new CommandLine(new Throughline())
            .addSubcommand(new ShowCommand(terminal))
            .addSubcommand(new ListCommand(terminal))
            .addSubcommand(new ServeCommand(terminal))
            .setExpandAtFiles(false) // An id may begin with an at sign.
            .setOut(terminal.rawOut())
            .setParameterExceptionHandler(
                (e, unused) -> {
                  terminal.note(String.valueOf(e.getMessage()));
                  terminal.note(
                      "see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
                  return ERROR;
                })
            .setExecutionExceptionHandler((e, unused, parsed) -> explain(terminal, e));
    try {
      return command.execute(args);
    } catch (Error e) {
      // The JVM would exit with 1, which means "not found".
      terminal.note(e.toString());
      return ERROR;
    }
  }

  private static int explain(Terminal terminal, Exception failure) {
    if ("Broken pipe".equals(failure.getMessage())) {
      return FOUND; // The reader, such as head, has seen enough.
    }
    boolean expected =
        failure instanceof IOException || failure instanceof IllegalArgumentException;
    terminal.note(expected ? String.valueOf(failure.getMessage()) : failure.toString());
    return ERROR;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Throughline.class.getPackage().getImplementationVersion();
      return new String[] {"throughline " + Objects.toString(version, "(not from a jar)")};
    }
  }
}
