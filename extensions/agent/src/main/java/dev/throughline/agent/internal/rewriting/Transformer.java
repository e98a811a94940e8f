package dev.throughline.agent.internal.rewriting;

import dev.throughline.agent.internal.runtime.Console;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Rewrites the classes that the hooks name. One that does not fit is left as it is, with a line.
 */
public final class Transformer implements ClassFileTransformer {
  private final List<Hook> hooks;
  private final Map<String, List<Site>> byClass = new HashMap<>();
  private final Map<String, List<Hook>> byMarker = new HashMap<>();
  private final List<Site> patterns = new ArrayList<>();

  /** A class that got a field must get it again whenever another agent has it rewritten. */
  private final Set<String> seenAsTheyLoaded = ConcurrentHashMap.newKeySet();

  /** Rewrites nothing until {@link #start}. */
  public Transformer(List<Hook> hooks) {
    this.hooks = hooks;
    for (Hook hook : hooks) {
      String marker = hook.marker().replace('.', '/');
      byMarker.putIfAbsent(marker, new ArrayList<>());
      Objects.requireNonNull(byMarker.get(marker)).add(hook);
      for (Site site : hook.sites()) {
        if (site.isPattern()) {
          patterns.add(site);
        } else {
          add(byClass, site);
        }
      }
    }
  }

  /**
   * Tries a hook on the JDK's classes, and says if it does not fit. Others' are tried as they load.
   */
  public static boolean fitsThisJdk(Hook hook) {
    Map<String, List<Site>> byClass = new HashMap<>();
    for (Site site : hook.sites()) {
      if (site.owner().startsWith("java.") || site.owner().startsWith("sun.nio.")) {
        add(byClass, site);
      }
    }
    for (String named : hook.marker().isEmpty() ? hook.named() : List.<String>of()) {
      byClass.putIfAbsent(named.replace('.', '/'), List.of());
    }
    try {
      for (Map.Entry<String, List<Site>> each : byClass.entrySet()) {
        String file = each.getKey().concat(".class");
        try (InputStream in = Object.class.getModule().getResourceAsStream(file)) {
          if (in == null) {
            throw new IOException("there is no " + file);
          }
          if (!each.getValue().isEmpty()) {
            ClassRewriter.check(in.readAllBytes(), each.getValue());
          }
        }
      }
      return true;
    } catch (IOException | RuntimeException e) {
      doesNotFit(hook, "on this JDK, " + e.getMessage());
      return false;
    }
  }

  /** Rewrites the classes that are loaded already, and from now on the others. */
  public void start(Instrumentation instrumentation) {
    instrumentation.addTransformer(this, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      String name = type.getName().replace('.', '/');
      if (byClass.containsKey(name) && !seenAsTheyLoaded.contains(name)) {
        loaded.add(type);
      }
    }
    try {
      if (!loaded.isEmpty()) {
        instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
      }
    } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
      // It is all or none, and without these a worker could keep an id.
      instrumentation.removeTransformer(this);
      throw new IllegalStateException("the JVM refuses to rewrite " + loaded, e);
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] original) {
    if (name != null && loader != null) {
      for (Hook hook : byMarker.getOrDefault(name, List.of())) {
        checkClasses(hook, loader);
      }
    }
    List<Site> sites = name == null ? List.of() : sitesOf(name, loader, original);
    if (name == null || sites.isEmpty()) {
      return null;
    }
    if (redefined == null && loader == null) {
      seenAsTheyLoaded.add(name);
    }
    try {
      return ClassRewriter.rewrite(original, sites, seenAsTheyLoaded.contains(name));
    } catch (RuntimeException | LinkageError e) {
      for (Hook hook : hooks) {
        if (!Collections.disjoint(hook.sites(), sites)) {
          doesNotFit(hook, name + " cannot be rewritten: " + e.getMessage());
        }
      }
      return null;
    }
  }

  /** A class that has been renamed never comes by, so it is looked for when its library does. */
  private static void checkClasses(Hook hook, ClassLoader loader) {
    try {
      List<String> missing = hook.missingFrom(loader);
      if (!missing.isEmpty()) {
        doesNotFit(hook, "there is no " + String.join(" or ", missing));
      }
    } catch (RuntimeException | LinkageError e) {
      Console.notCovered(hook.covers(), "its classes cannot be looked for: " + e);
    }
  }

  private static void doesNotFit(Hook hook, String cause) {
    Console.notCovered(
        hook.covers(), hook.loss().isEmpty() ? cause : cause + ", so " + hook.loss());
  }

  private List<Site> sitesOf(String name, @Nullable ClassLoader loader, byte[] original) {
    List<Site> sites = byClass.getOrDefault(name, List.of());
    if (loader == null || patterns.isEmpty()) {
      return sites;
    }
    List<String> types = withSupertypes(name, original);
    for (Site pattern : patterns) {
      String end = pattern.owner();
      for (String type : types) {
        if (type.regionMatches(type.length() - end.length() + 1, end, 1, end.length() - 1)) {
          sites = new ArrayList<>(sites);
          sites.add(pattern);
          break;
        }
      }
    }
    return sites;
  }

  private static List<String> withSupertypes(String name, byte[] original) {
    try {
      ClassReader header = new ClassReader(original);
      List<String> types = new ArrayList<>(List.of(name, header.getSuperName()));
      Collections.addAll(types, header.getInterfaces());
      return types;
    } catch (RuntimeException unreadable) {
      return List.of(name);
    }
  }

  private static void add(Map<String, List<Site>> byClass, Site site) {
    String name = site.owner().replace('.', '/');
    byClass.putIfAbsent(name, new ArrayList<>());
    Objects.requireNonNull(byClass.get(name)).add(site);
  }
}
