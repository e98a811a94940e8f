package dev.throughline.examples.demo;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;

/**
 * Runs a service's {@code main} for as long as standard input stays open. The demo holds the other
 * end, so the service ends with the demo, however that ends.
 */
final class ServiceLauncher {
  private ServiceLauncher() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    var watcher = new Thread(ServiceLauncher::exitAtEndOfInput, "demo-watcher");
    watcher.setDaemon(true);
    watcher.start();
    try {
      Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } catch (InvocationTargetException e) {
      e.getTargetException().printStackTrace(System.out);
      System.exit(1);
    }
  }

  private static void exitAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe says the same as a closed one.
    }
    System.exit(0);
  }
}
