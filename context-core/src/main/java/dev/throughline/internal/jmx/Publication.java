package dev.throughline.internal.jmx;

import dev.throughline.internal.warnings.Warnings;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** When this copy of the core has its MBean. It must load in a JVM that has no JMX. */
public final class Publication {
  private static @Nullable Supplier<Map<String, Long>> counts;
  private static @Nullable WeakRegistration registration;
  private static boolean withdrawn;

  private Publication() {}

  /** Publishes the counts soon, on another thread. Only the first call has an effect. */
  public static synchronized void start(Supplier<Map<String, Long>> source) {
    if (counts == null) {
      counts = source;
      publishSoon();
    }
  }

  /** Removes the MBean, if this copy of the core goes away with the application that stops. */
  public static synchronized void applicationStops(@Nullable ClassLoader application) {
    if (belongsTo(application)) {
      withdrawn = true;
      if (registration != null) {
        registration.end();
        registration = null;
      }
    }
  }

  /** Brings the MBean back, for a container that starts an application again in the same loader. */
  public static synchronized void applicationStarts() {
    if (withdrawn) {
      withdrawn = false;
      publishSoon();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean belongsTo(@Nullable ClassLoader application) {
    // The agent's core lies in a child of the application's loader.
    ClassLoader loader = Publication.class.getClassLoader();
    while (loader != null && loader != ClassLoader.getSystemClassLoader()) {
      if (loader == application) {
        return true;
      }
      loader = loader.getParent();
    }
    return false;
  }

  private static void publishSoon() {
    try {
      if (ModuleLayer.boot().findModule("java.management").isPresent()) {
        Thread thread = new Thread(null, Publication::publish, "throughline-jmx", 0, false);
        // The JDK defines its proxies in this loader, which must not be a web application's.
        thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
        thread.setDaemon(true);
        thread.start();
      }
    } catch (RuntimeException | OutOfMemoryError noThread) {
      warn(noThread);
    }
  }

  private static void publish() {
    try {
      var server = WeakRegistration.awaitServer();
      synchronized (Publication.class) {
        if (!withdrawn && registration == null && counts != null) {
          registration = new WeakRegistration(server, counts);
        }
      }
    } catch (Exception | LinkageError e) {
      warn(e);
    }
  }

  private static void warn(Throwable cause) {
    Warnings.warn("The counts are not published through JMX", cause);
  }
}
