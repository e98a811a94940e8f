package dev.throughline.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Only an {@code internal.foreign} package may reach what other libraries keep to themselves. */
class ForeignNamesTest {
  /**
   * The parts of the agent that run before a core is loaded, or inside the JDK, which sees none.
   */
  private static final Pattern OUT_OF_A_REGISTERS_REACH =
      Pattern.compile(
          "dev\\.throughline\\.agent\\.(RuntimeClasses|internal\\.(loading|runtime)\\.).*");

  private static final Pattern FORBIDDEN_CALL =
      Pattern.compile(
          """
          java.lang.StackWalker.(getInstance|walk|forEach)
          | java.lang.Thread.(getStackTrace|getAllStackTraces)
          | java.lang.reflect.\\w+.(setAccessible|trySetAccessible)
          | java.lang.invoke.MethodHandles.privateLookupIn
          | java.lang.Class.(forName|getDeclared(Field|Method|Constructor)s?)
          """,
          Pattern.COMMENTS);

  private static final Pattern FORBIDDEN_TYPE =
      Pattern.compile("(?!dev\\.throughline\\.).*\\.((internals?|impl)\\..*|DirectFieldAccessor)");

  /** Kotlin's compiler links to these by itself. Only a person links to the stack frame. */
  private static final Pattern KOTLINS_RUNTIME =
      Pattern.compile("kotlin\\.(coroutines\\.)?jvm\\.internal\\.(?!CoroutineStackFrame).*");

  /** For a class of ours, the uses that are not a reliance on a private name. */
  private static final Map<String, Set<String>> ALLOWED =
      Map.of(
          // These two load a class that the user named in a setting.
          "dev.throughline.internal.settings.SettingValues",
          Set.of("java.lang.Class.forName"),
          "dev.throughline.logging.LineFormat",
          Set.of("java.lang.Class.forName"),
          // It reads the components of a record that the user logged, whatever their names.
          "dev.throughline.logging.Masking",
          Set.of("java.lang.reflect.Method.trySetAccessible"),
          // These builders are their libraries' documented entry points, and users pass them to us.
          "dev.throughline.rabbitmq.RabbitAmqpTrace",
          Set.of("com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder"),
          "dev.throughline.agent.internal.installers.RabbitAmqpInstaller",
          Set.of("com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder"),
          "dev.throughline.http.ApacheHttpTrace",
          Set.of(
              "org.apache.hc.client5.http.impl.async.HttpAsyncClientBuilder",
              "org.apache.hc.client5.http.impl.classic.HttpClientBuilder"));

  static List<String> modules() throws IOException {
    return PackagesTest.modules().stream().filter(PackagesTest::isPublished).toList();
  }

  @ParameterizedTest
  @MethodSource("modules")
  void privateNamesAreReachedOnlyThroughARegister(String module) {
    assertThat(breachesIn(PackagesTest.classesOf(module))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          StackWalker.getInstance()                            | StackWalker.getInstance
          ((StackWalker) o).walk(frames -> 1)                  | StackWalker.walk
          new Thread() {}.getStackTrace()                      | Thread.getStackTrace
          ((java.lang.reflect.Field) o).setAccessible(true)    | Field.setAccessible
          o.getClass().getDeclaredField("secret")              | Class.getDeclaredField
          o.getClass().getDeclaredConstructors()               | Class.getDeclaredConstructors
          java.util.Optional.of(o.getClass()).map(Class::getDeclaredMethods) | Class.getDeclaredMethods
          Class.forName("lib.Secret")                          | Class.forName
          new lib.beans.DirectFieldAccessor()                  | DirectFieldAccessor
          new lib.internals.Secret()                           | lib.internals.Secret
          o = o instanceof lib.impl.Secret                     | lib.impl.Secret
          o = lib.internal.Secret.class                        | lib.internal.Secret
          """)
  void eachKindOfUseIsFoundOutsideARegistersPackage(String use, String found, @TempDir Path folder)
      throws IOException {
    String user = "class User { void use(Object o) throws Exception { " + use + "; } }";
    Stream<String> sources =
        Stream.of(
            source(folder, "dev.throughline.shop", "User", user),
            source(folder, "dev.throughline.shop.internal.foreign", "User", user),
            source(
                folder, "lib.beans", "DirectFieldAccessor", "public class DirectFieldAccessor {}"),
            source(folder, "lib.internal", "Secret", "public class Secret {}"),
            source(folder, "lib.internals", "Secret", "public class Secret {}"),
            source(folder, "lib.impl", "Secret", "public class Secret {}"));
    String[] arguments =
        Stream.concat(Stream.of("--release=17", "-proc:none"), sources).toArray(String[]::new);
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
        .isZero();

    assertThat(breachesIn(folder))
        .singleElement()
        .asString()
        .startsWith("dev.throughline.shop.User uses ")
        .endsWith(found);
  }

  private static String source(Path folder, String in, String name, String code)
      throws IOException {
    Path file = Files.createDirectories(folder.resolve(in)).resolve(name + ".java");
    return Files.writeString(file, "package " + in + "; " + code).toString();
  }

  private static List<String> breachesIn(Path classes) {
    return PackagesTest.read(classes).stream()
        .filter(type -> !type.getPackageName().endsWith(".internal.foreign"))
        .filter(type -> !OUT_OF_A_REGISTERS_REACH.matcher(type.getName()).matches())
        .flatMap(
            type ->
                forbiddenUsesBy(type)
                    .filter(use -> !ALLOWED.getOrDefault(type.getName(), Set.of()).contains(use))
                    .map(use -> type.getName() + " uses " + use))
        .distinct()
        .toList();
  }

  private static Stream<String> forbiddenUsesBy(JavaClass type) {
    return Stream.concat(
        type.getAccessesFromSelf().stream()
            .map(ForeignNamesTest::nameOf)
            .filter(FORBIDDEN_CALL.asMatchPredicate()),
        type.getDirectDependenciesFromSelf().stream()
            .map(dependency -> dependency.getTargetClass().getBaseComponentType().getName())
            .filter(FORBIDDEN_TYPE.asMatchPredicate())
            .filter(KOTLINS_RUNTIME.asMatchPredicate().negate()));
  }

  /** A method may be called through a subclass of the class that declares it. */
  private static String nameOf(JavaAccess<?> access) {
    JavaClass owner = access.getTargetOwner();
    String name = owner.isAssignableTo(Thread.class) ? Thread.class.getName() : owner.getName();
    return name + "." + access.getName();
  }
}
