package dev.throughline.viewer.internal.commandline;

import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The top command: it picks a subcommand, and turns a failure into a message and an exit code. */
@Command(
    name = "throughline",
    description = "Shows what happened to a request, from log stores and log files.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = MainCommand.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:found", "1:not found", "2:error"})
public final class MainCommand {
  private MainCommand() {}

  public static int run(Terminal terminal, String... args) {
    CommandLine command =
        new CommandLine(new MainCommand())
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
                  return ExitCode.ERROR;
                })
            .setExecutionExceptionHandler((e, unused, parsed) -> explain(terminal, e));
    try {
      return command.execute(args);
    } catch (Error e) {
      // The JVM would exit with 1, which means "not found".
      terminal.note(e.toString());
      return ExitCode.ERROR;
    }
  }

  private static int explain(Terminal terminal, Exception failure) {
    if ("Broken pipe".equals(failure.getMessage())) {
      return ExitCode.FOUND; // The reader, such as head, has seen enough.
    }
    boolean expected =
        failure instanceof IOException || failure instanceof IllegalArgumentException;
    terminal.note(expected ? String.valueOf(failure.getMessage()) : failure.toString());
    return ExitCode.ERROR;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = MainCommand.class.getPackage().getImplementationVersion();
      return new String[] {"throughline " + Objects.toString(version, "(not from a jar)")};
    }
  }
}
