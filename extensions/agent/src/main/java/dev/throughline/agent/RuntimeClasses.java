package dev.throughline.agent;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Defines the classes of {@code internal.runtime} inside the JDK. Adding to the boot class path
 * instead would turn class data sharing off, with a warning.
 */
final class RuntimeClasses {
  private static final String PREFIX = "java/util/concurrent/Throughline";

  private RuntimeClasses() {}

  static void define(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    URL location = Agent.class.getProtectionDomain().getCodeSource().getLocation();
    try (JarFile jar = new JarFile(new File(location.toURI()))) {
      MethodHandles.Lookup inJdk = openJdk(instrumentation, jar);
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(PREFIX)) {
          inJdk.defineClass(read(jar, entry.getName()));
        }
      }
    }
  }

  /** Opens the package to one class in a loader of its own, and so not to the application. */
  private static MethodHandles.Lookup openJdk(Instrumentation instrumentation, JarFile jar)
      throws IOException, ReflectiveOperationException {
    byte[] bytes = read(jar, Key.class.getName().replace('.', '/') + ".class");
    Class<?> key = new KeyLoader().define(bytes);
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of(Executor.class.getPackageName(), Set.of(key.getModule())),
        Set.of(),
        Map.of());
    Method open = key.getDeclaredMethod("open");
    open.setAccessible(true);
    return (MethodHandles.Lookup) open.invoke(null);
  }

  private static byte[] read(JarFile jar, String name) throws IOException {
    try (InputStream in = jar.getInputStream(jar.getEntry(name))) {
      return in.readAllBytes();
    }
  }

  private static final class KeyLoader extends ClassLoader {
    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }

  static final class Key {
    private Key() {}

    static MethodHandles.Lookup open() throws IllegalAccessException {
      return MethodHandles.privateLookupIn(Executor.class, MethodHandles.lookup());
    }
  }
}
