package dev.throughline.agent.internal.loading;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/**
 * A child of the loader that has a library. It holds the installers, and those of our adapters that
 * the application does not have itself.
 */
final class AdapterLoader extends JarsLoader {
  static final String INSTALLERS = "dev.throughline.agent.internal.installers.";
  private static final String THEIR_NAMES = "dev.throughline.agent.internal.foreign.";

  private static final Map<String, String> JAR_OF_PACKAGE =
      Map.of(
          "dev.throughline.grpc.",
          "grpc-interceptors",
          "dev.throughline.kafka.",
          "kafka-propagation",
          "dev.throughline.rabbitmq.",
          "rabbitmq-propagation",
          "dev.throughline.http.",
          "http-propagation",
          "dev.throughline.spring.",
          "throughline-spring-boot-starter");

  static {
    registerAsParallelCapable();
  }

  private final ClassLoader core;

  AdapterLoader(ClassLoader application) {
    super(application);
    core = Cores.of(application);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith(INSTALLERS) || name.startsWith(THEIR_NAMES)) {
      // The parent has them too, from the agent's jar, but without the library.
      synchronized (getClassLoadingLock(name)) {
        Class<?> known = findLoadedClass(name);
        return known != null ? known : defineInstaller(name);
      }
    }
    return name.startsWith("org.slf4j.") ? core.loadClass(name) : super.loadClass(name, resolve);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    for (Map.Entry<String, String> adapter : JAR_OF_PACKAGE.entrySet()) {
      if (name.startsWith(adapter.getKey())) {
        return defineFrom(List.of(adapter.getValue()), name);
      }
    }
    return core.loadClass(name);
  }

  private Class<?> defineInstaller(String name) throws ClassNotFoundException {
    String file = "/" + name.replace('.', '/') + ".class";
    try (InputStream in = AdapterLoader.class.getResourceAsStream(file)) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
