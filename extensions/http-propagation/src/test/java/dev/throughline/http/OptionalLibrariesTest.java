package dev.throughline.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An application has only the HTTP library that it uses. */
class OptionalLibrariesTest {
  private static final List<String> OPTIONAL =
      List.of(
          "okhttp3.",
          "feign.",
          "jakarta.ws.rs.",
          "org.apache.hc.",
          "jakarta.servlet.",
          "jakarta.websocket.",
          "com.sun.net.httpserver.",
          "java.net.http.");

  @ParameterizedTest
  @CsvSource({
    "OkHttpTrace, okhttp3.",
    "ApacheHttpTrace, org.apache.hc.",
    "TraceFeignInterceptor, feign.",
    "TraceJaxRsFilter, jakarta.ws.rs.",
    "TraceServletFilter, jakarta.servlet.",
    "TraceEndpointConfigurator, jakarta.websocket.",
    "WebSocketTrace, jakarta.websocket.",
    "TraceHttpServerFilter, com.sun.net.httpserver.",
    "HttpTrace, java.net.http."
  })
  void anEntryPointLinksWithItsOwnLibraryAlone(String name, String library) throws Exception {
    URL[] ours = {HttpTrace.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader loader = new URLClassLoader(ours, keepingOnly(library))) {
      Class<?> entryPoint = Class.forName("dev.throughline.http." + name, true, loader);
      assertThat(entryPoint.getClassLoader()).isSameAs(loader);
      assertThat(entryPoint.getDeclaredMethods()).isNotEmpty();
    }
  }

  private static ClassLoader keepingOnly(String library) {
    return new ClassLoader(HttpTrace.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith("dev.throughline.http.")
            || (!name.startsWith(library) && OPTIONAL.stream().anyMatch(name::startsWith))) {
          throw new ClassNotFoundException(name);
        }
        return super.loadClass(name, resolve);
      }
    };
  }
}
