package dev.throughline.agent.internal.loading;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads from embedded jars what its parent does not have. */
class JarsLoader extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final List<String> jars;

  JarsLoader(@Nullable ClassLoader parent, String... jars) {
    super("throughline-agent", parent);
    this.jars = List.of(jars);
  }

  /** The core with an SLF4J of its own, which prints warnings on standard error. */
  static JarsLoader standAloneCore() {
    return new JarsLoader(getPlatformClassLoader(), "slf4j-api", "slf4j-simple", "context-core");
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return defineFrom(jars, name);
  }

  final Class<?> defineFrom(List<String> among, String name) throws ClassNotFoundException {
    for (String jar : among) {
      byte[] bytes = EmbeddedJars.filesOf(jar).get(name.replace('.', '/') + ".class");
      if (bytes != null) {
        CodeSource source = new CodeSource(EmbeddedJars.locationOf(jar), (CodeSigner[]) null);
        return defineClass(name, bytes, 0, bytes.length, new ProtectionDomain(source, null));
      }
    }
    throw new ClassNotFoundException(name);
  }

  /** For SLF4J, which finds its back end as a service. */
  @Override
  protected Enumeration<URL> findResources(String name) throws IOException {
    List<URL> found = new ArrayList<>();
    for (String jar : jars) {
      byte[] bytes = EmbeddedJars.filesOf(jar).get(name);
      if (bytes != null) {
        found.add(urlOf(name, bytes));
      }
    }
    return Collections.enumeration(found);
  }

  @SuppressWarnings("deprecation") // Its successor is not in Java 17.
  private static URL urlOf(String name, byte[] bytes) throws MalformedURLException {
    URLStreamHandler handler =
        new URLStreamHandler() {
          @Override
          protected URLConnection openConnection(URL url) {
            return new URLConnection(url) {
              @Override
              public void connect() {}

              @Override
              public InputStream getInputStream() {
                return new ByteArrayInputStream(bytes);
              }
            };
          }
        };
    return new URL("throughline", "", -1, name, handler);
  }
}
