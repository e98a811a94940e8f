package dev.throughline.spring.internal.http;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.NameHints;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.client.RestTemplate;

/** Adds a customizer to each {@code RestTemplateBuilder}, whose package differs in Boot 3 and 4. */
public final class RestTemplateBuilders implements BeanPostProcessor, RuntimeHintsRegistrar {
  public RestTemplateBuilders() {}

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    String type = bean.getClass().getName();
    if (!type.startsWith("org.springframework.boot.")
        || !type.endsWith(".RestTemplateBuilder")
        || !StarterNames.TEMPLATES.works()) {
      return bean;
    }
    try {
      Object customizer = customizer(StarterNames.CUSTOMIZER.type());
      // A mock returns null.
      return Objects.requireNonNullElse(
          StarterNames.ADD_CUSTOMIZERS.call(bean, List.of(customizer)), bean);
    } catch (Name.Missing warned) {
      return bean;
    }
  }

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    NameHints.add(hints, StarterNames.TEMPLATES);
    if (StarterNames.TEMPLATES.isLibraryThere()) {
      hints.proxies().registerJdkProxy(TypeReference.of(StarterNames.CUSTOMIZER.text()));
    }
  }

  @SuppressWarnings("removal") // Reached only while Boot still has the builder.
  private static Object customizer(Class<?> type) {
    BlockingClients clients = new BlockingClients();
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, args) ->
            switch (method.getName()) {
              case "equals" -> proxy == args[0];
              case "hashCode" -> System.identityHashCode(proxy);
              case "toString" -> "Throughline's customizer";
              default -> {
                clients.customize((RestTemplate) args[0]);
                yield null;
              }
            });
  }
}
