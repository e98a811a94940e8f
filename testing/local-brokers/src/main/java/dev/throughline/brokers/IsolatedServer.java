package dev.throughline.brokers;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Runs a host class in a class loader that shares only the JDK with the application. The broker's
 * libraries thus meet neither the application's client versions nor its logging.
 *
 * <p>Only JDK types can cross over, so a host has a constructor that takes the folder and the
 * ports, starts and returns its address as a {@code Callable<String>}, and stops as an {@code
 * AutoCloseable}. Hosts are named by string, because the application's loader cannot link them.
 */
final class IsolatedServer implements Server {
  // Never closed: the libraries leave shutdown hooks behind that still load classes.
  private static final Map<String, ClassLoader> loadersByHost = new HashMap<>();

  private final String name;
  private final String hostClass;
  private final List<Integer> ports;
  private @Nullable AutoCloseable host;

  private IsolatedServer(String name, String hostClass, List<Integer> ports) {
    this.name = name;
    this.hostClass = IsolatedServer.class.getPackageName() + "." + hostClass;
    this.ports = ports;
  }

  static Server inProcess(String product, String hostClass, List<Integer> ports) {
    String name = product + " (in process) on " + Loopback.HOST + ":" + ports.get(0);
    return new IsolatedServer(name, hostClass, ports);
  }

  static Server inContainer(String product, String hostClass) {
    return new IsolatedServer(product + " (Testcontainers)", hostClass, List.of());
  }

  @Override
  public String name() {
    return name;
  }

  /** A container gets its port from Docker, and would get another the second time. */
  @Override
  public boolean canRestart() {
    return !ports.isEmpty();
  }

  @Override
  public String start(Path folder) throws Exception {
    return withContextLoader(
        () -> {
          var constructor =
              loaderFor(hostClass)
                  .loadClass(hostClass)
                  .getDeclaredConstructor(Path.class, List.class);
          constructor.setAccessible(true);
          try {
            host = (AutoCloseable) constructor.newInstance(folder, ports);
          } catch (InvocationTargetException e) {
            throw new IllegalStateException(e.getCause());
          }
          return (String) ((Callable<?>) host).call();
        });
  }

  @Override
  public void stop() throws Exception {
    AutoCloseable running = host;
    host = null;
    if (running != null) {
      withContextLoader(
          () -> {
            running.close();
            return running;
          });
    }
  }

  /** The brokers find their plug-ins through the context loader, which their threads inherit. */
  private <T> T withContextLoader(Callable<T> work) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    thread.setContextClassLoader(loaderFor(hostClass));
    try {
      return work.call();
    } finally {
      thread.setContextClassLoader(previous);
    }
  }

  private static synchronized ClassLoader loaderFor(String hostClass) throws IOException {
    ClassLoader loader = loadersByHost.get(hostClass);
    if (loader == null) {
      loader = new URLClassLoader(recordedClassPath(), ClassLoader.getPlatformClassLoader());
      loadersByHost.put(hostClass, loader);
    }
    return loader;
  }

  private static URL[] recordedClassPath() throws IOException {
    List<URL> urls = new ArrayList<>();
    urls.add(IsolatedServer.class.getProtectionDomain().getCodeSource().getLocation());
    try (InputStream in = IsolatedServer.class.getResourceAsStream("servers.classpath")) {
      if (in == null) {
        throw new IOException("servers.classpath is missing; build local-brokers with Maven.");
      }
      String recorded = new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
      for (String jar : recorded.split(File.pathSeparator, -1)) {
        urls.add(Path.of(jar).toUri().toURL());
      }
    }
    return urls.toArray(URL[]::new);
  }
}
