package dev.throughline.spring.internal.http;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestTemplate;

/** Adds a customizer to each {@code RestTemplateBuilder}, whose package differs in Boot 3 and 4. */
public final class RestTemplateBuilders implements BeanPostProcessor, RuntimeHintsRegistrar {
  private static final List<String> PACKAGES =
      List.of("org.springframework.boot.web.client", "org.springframework.boot.restclient");
  private static final String BUILDER = ".RestTemplateBuilder";

  public RestTemplateBuilders() {}

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    Class<?> type = bean.getClass();
    if (!type.getName().endsWith(BUILDER) || !PACKAGES.contains(type.getPackageName())) {
      return bean;
    }
    Object customized = ReflectionUtils.invokeMethod(adder(type), bean, List.of(customizer(type)));
    // A mock returns null.
    return Objects.requireNonNullElse(customized, bean);
  }

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    for (String name : PACKAGES) {
      if (ClassUtils.isPresent(name + BUILDER, loader)) {
        Class<?> builder = ClassUtils.resolveClassName(name + BUILDER, loader);
        hints.reflection().registerMethod(adder(builder), ExecutableMode.INVOKE);
        hints.reflection().registerType(customizerType(builder));
        hints.proxies().registerJdkProxy(customizerType(builder));
      }
    }
  }

  private static Method adder(Class<?> builder) {
    return ClassUtils.getMethod(builder, "additionalCustomizers", Collection.class);
  }

  private static Class<?> customizerType(Class<?> builder) {
    return ClassUtils.resolveClassName(
        builder.getPackageName() + ".RestTemplateCustomizer", builder.getClassLoader());
  }

  @SuppressWarnings("removal") // Reached only while Boot still has the builder.
  private static Object customizer(Class<?> builder) {
    BlockingClients clients = new BlockingClients();
    return Proxy.newProxyInstance(
        builder.getClassLoader(),
        new Class<?>[] {customizerType(builder)},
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
