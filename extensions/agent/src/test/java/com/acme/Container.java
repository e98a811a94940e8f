package com.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.ref.WeakReference;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;

/** A Tomcat with two web applications, which it undeploys. Only they have SLF4J. */
public final class Container {
  private Container() {}

  public static void main(String[] args) throws Exception {
    ThreadPoolExecutor shared = (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    shared.prestartAllCoreThreads();
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[0]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    List<String> names = List.of("with-core", "without");
    for (String name : names) {
      Context context = tomcat.addContext("/" + name, args[0] + "/" + name);
      context.getServletContext().setAttribute("pool", shared);
      Tomcat.addServlet(context, "page", "com.acme.Page");
      context.addServletMapping("/", "page");
    }
    tomcat.start();

    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    for (String name : names) {
      var call =
          URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/" + name + "/")
              .toURL()
              .openConnection();
      call.setRequestProperty("x-request-id", name);
      System.out.println("= " + new String(call.getInputStream().readAllBytes(), UTF_8));
    }
    for (String name : names) {
      loaders.add(undeploy(tomcat, name));
    }
    for (int i = 0; i < 100 && loaders.stream().anyMatch(loader -> !loader.refersTo(null)); i++) {
      System.gc();
      Thread.sleep(50);
    }
    loaders.forEach(
        loader -> System.out.println("= " + (loader.refersTo(null) ? "freed" : "kept")));
    System.exit(0);
  }

  private static WeakReference<ClassLoader> undeploy(Tomcat tomcat, String name) {
    Context context = (Context) tomcat.getHost().findChild("/" + name);
    WeakReference<ClassLoader> loader = new WeakReference<>(context.getLoader().getClassLoader());
    tomcat.getHost().removeChild(context);
    return loader;
  }
}
