package dev.throughline.docs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles Java blocks. One that declares no class becomes a method of a subclass of Given. */
final class Snippets {
  private static final Pattern CLASS = Pattern.compile("(?m)^(?:public )?(?:final )?class (\\w+)");
  private static final String IMPORTS =
      """
      import com.rabbitmq.client.*;
      import dev.throughline.*;
      import dev.throughline.errors.*;
      import dev.throughline.grpc.*;
      import dev.throughline.http.*;
      import dev.throughline.kafka.*;
      import dev.throughline.logging.*;
      import dev.throughline.rabbitmq.*;
      import dev.throughline.store.*;
      import io.grpc.StatusRuntimeException;
      import java.net.http.HttpClient;
      import java.nio.file.*;
      import java.util.*;
      import java.util.concurrent.*;
      import org.apache.hc.client5.http.impl.classic.HttpClients;
      import org.apache.kafka.clients.producer.*;
      """;

  private Snippets() {}

  /** Returns a loader of the classes; block n, if it is statements, is the class {@code Blockn}. */
  static URLClassLoader compile(List<String> blocks, Path folder) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path")));
    for (int i = 0; i < blocks.size(); i++) {
      Matcher declared = CLASS.matcher(blocks.get(i));
      boolean whole = declared.find();
      String name = whole ? declared.group(1) : "Block" + i;
      String source =
          whole
              ? blocks.get(i)
              : "%s public class %s extends %s { public void run() throws Exception {%n%s}}"
                  .formatted(IMPORTS, name, Given.class.getName(), blocks.get(i));
      arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    if (!blocks.isEmpty()
        && ToolProvider.getSystemJavaCompiler()
                .run(null, null, errors, arguments.toArray(String[]::new))
            != 0) {
      throw new AssertionError(errors.toString(UTF_8));
    }
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Snippets.class.getClassLoader());
  }
}
