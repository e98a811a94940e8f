package dev.throughline.http;

import jakarta.servlet.ServletContext;
import java.beans.Expression;
import java.beans.Statement;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import org.eclipse.jetty.server.Handler;

/** Jetty's servlet context, made by reflection because its package differs between 11 and 12. */
final class JettyContext {
  private static final String PACKAGE =
      JettyContext.class.getResource("/org/eclipse/jetty/ee11/servlet/ServletHolder.class") != null
          ? "org.eclipse.jetty.ee11."
          : "org.eclipse.jetty.";
  private static final String SOCKETS =
      "websocket.jakarta.server.config.JakartaWebSocketServletContainerInitializer";

  private JettyContext() {}

  static Handler create(Consumer<ServletContext> setUp) throws Exception {
    Object context = make("servlet.ServletContextHandler");
    call(context, "setContextPath", "/");
    Object pages = make("servlet.ErrorPageErrorHandler");
    call(pages, "addErrorPage", IllegalStateException.class, "/error");
    call(context, "setErrorHandler", pages);
    Object configurator =
        Proxy.newProxyInstance(
            JettyContext.class.getClassLoader(),
            new Class<?>[] {Class.forName(PACKAGE + SOCKETS + "$Configurator")},
            (proxy, method, args) -> {
              if (method.getDeclaringClass() == Object.class) {
                return method.invoke(setUp, args);
              }
              setUp.accept((ServletContext) args[0]);
              return null;
            });
    call(Class.forName(PACKAGE + SOCKETS), "configure", context, configurator);
    return (Handler) context;
  }

  private static Object make(String name) throws Exception {
    return new Expression(Class.forName(PACKAGE + name), "new", null).getValue();
  }

  private static void call(Object target, String method, Object... arguments) throws Exception {
    new Statement(target, method, arguments).execute();
  }
}
