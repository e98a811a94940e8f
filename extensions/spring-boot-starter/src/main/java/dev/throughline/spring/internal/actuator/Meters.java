package dev.throughline.spring.internal.actuator;

import dev.throughline.Diagnostics;
import dev.throughline.internal.warnings.Warnings;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * A function counter for each count. New keys are looked for on a thread of its own, so that no
 * request ever runs a registry's code for us.
 */
public final class Meters implements SmartInitializingSingleton, DisposableBean {
  private static final Pattern READ_FROM = Pattern.compile("(.+?)\\.read-from\\.(.+)");
  private static final Pattern TRAFFIC = Pattern.compile("(.+)\\.(sent|received)\\.([^.]+)");

  private final ObjectProvider<MeterRegistry> beans;
  private final Set<String> known = new HashSet<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "throughline-meters");
            thread.setDaemon(true);
            return thread;
          });

  public Meters(ObjectProvider<MeterRegistry> beans) {
    this.beans = beans;
  }

  @Override
  public void afterSingletonsInstantiated() {
    // Of several registries, Boot's primary one passes its meters on to the others.
    MeterRegistry primary = beans.getIfUnique();
    List<MeterRegistry> registries = primary != null ? List.of(primary) : beans.stream().toList();
    if (!registries.isEmpty()) {
      addNewKeys(registries);
      Future<?> unused =
          timer.scheduleWithFixedDelay(() -> addNewKeys(registries), 1, 1, TimeUnit.SECONDS);
    }
  }

  @Override
  public void destroy() {
    timer.shutdownNow();
  }

  private void addNewKeys(List<MeterRegistry> registries) {
    for (String key : Diagnostics.counts().keySet()) {
      if (known.add(key)) {
        for (MeterRegistry registry : registries) {
          try {
            counterOf(key).register(registry);
          } catch (RuntimeException e) {
            Warnings.warn("A meter registry refused the count " + key, e);
          }
        }
      }
    }
  }

  private FunctionCounter.Builder<Meters> counterOf(String key) {
    Matcher header = READ_FROM.matcher(key);
    if (header.matches()) {
      return counter(
          key, "read-from", Tags.of("transport", header.group(1), "header", header.group(2)));
    }
    Matcher traffic = TRAFFIC.matcher(key);
    if (traffic.matches()) {
      return counter(
          key, traffic.group(2), Tags.of("transport", traffic.group(1), "id", traffic.group(3)));
    }
    return counter(key, key, Tags.empty());
  }

  private FunctionCounter.Builder<Meters> counter(String key, String name, Tags tags) {
    // A registry holds the counted object weakly, and this bean lives as long as the application.
    return FunctionCounter.builder(
            "throughline." + name, this, unused -> Diagnostics.counts().getOrDefault(key, 0L))
        .tags(tags);
  }
}
