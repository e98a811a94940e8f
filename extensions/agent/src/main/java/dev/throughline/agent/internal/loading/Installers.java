package dev.throughline.agent.internal.loading;

import dev.throughline.agent.internal.runtime.Console;
import dev.throughline.agent.internal.runtime.Transports;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Runs an installer's step beside the application's classes. A failure costs one line. */
public final class Installers implements Transports.Steps {
  /** A library holds its steps, and so their loader. Empty is a step that cannot be loaded. */
  private final ClassValue<Map<String, Optional<Method>>> stepsOfLibrary =
      new ClassValue<>() {
        @Override
        protected Map<String, Optional<Method>> computeValue(Class<?> library) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Weak both ways, since each value refers to its key. */
  private final Map<ClassLoader, WeakReference<AdapterLoader>> loaders = new WeakHashMap<>();

  /** Loads nothing until a step is run. */
  public Installers() {}

  @Override
  public @Nullable Object run(String step, Class<?> owner, Object... values) {
    Method method = find(step, owner).orElse(null);
    try {
      return method == null
          ? null
          : method.invoke(null, Arrays.copyOf(values, method.getParameterCount()));
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Console.notCovered(
          owner.getName(),
          e instanceof InvocationTargetException ? String.valueOf(e.getCause()) : e);
      return null;
    }
  }

  /** A container or the JDK serves many applications, each with its own core. */
  private Optional<Method> find(String step, Class<?> owner) {
    if (step.startsWith("Jdk")) {
      Class<?> caller = caller();
      // Our adapter makes a client of its own, to follow redirects.
      return caller == null || caller.getName().startsWith("dev.throughline.http.")
          ? Optional.empty()
          : load(step, owner, caller.getClassLoader());
    }
    ClassLoader webApplication = Thread.currentThread().getContextClassLoader();
    if ((step.startsWith("Tomcat") || step.startsWith("Jetty")) && webApplication != null) {
      return load(step, owner, webApplication);
    }
    Map<String, Optional<Method>> steps = stepsOfLibrary.get(owner);
    Optional<Method> method = steps.get(step);
    if (method == null) {
      method = load(step, owner, owner.getClassLoader());
      steps.put(step, method);
    }
    return method;
  }

  private Optional<Method> load(String step, Class<?> owner, ClassLoader application) {
    int dot = step.indexOf('.');
    try {
      ClassLoader loader = loaderBeside(application);
      checkSettings(loader);
      String installer = AdapterLoader.INSTALLERS + step.substring(0, dot) + "Installer";
      for (Method method : Class.forName(installer, true, loader).getDeclaredMethods()) {
        if (method.getName().equals(step.substring(dot + 1))) {
          method.setAccessible(true);
          return Optional.of(method);
        }
      }
      throw new NoSuchMethodException(step);
    } catch (BadSetting e) {
      throw e;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Console.notCovered(owner.getName(), e);
      return Optional.empty();
    }
  }

  /** A setting that names a class of the application can only be checked now. */
  private static void checkSettings(ClassLoader loader) throws ReflectiveOperationException {
    try {
      loader.loadClass("dev.throughline.TraceConfig").getMethod("defaults").invoke(null);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IllegalArgumentException bad) {
        throw new BadSetting(bad);
      }
      throw e;
    }
  }

  private AdapterLoader loaderBeside(ClassLoader application) {
    // Made outside the lock, because that loads classes of the application.
    AdapterLoader made = new AdapterLoader(application);
    synchronized (loaders) {
      WeakReference<AdapterLoader> link = loaders.get(application);
      AdapterLoader known = link == null ? null : link.get();
      if (known != null) {
        return known;
      }
      loaders.put(application, new WeakReference<>(made));
      return made;
    }
  }

  private static @Nullable Class<?> caller() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(
            frames ->
                frames
                    .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .filter(type -> type != Installers.class && !isOfJdk(type))
                    .findFirst())
        .orElse(null);
  }

  private static boolean isOfJdk(Class<?> type) {
    return type.getClassLoader() == null
        || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
  }

  /** The one failure that reaches the application, as it sets a library up. */
  private static final class BadSetting extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    BadSetting(IllegalArgumentException cause) {
      super(cause.getMessage(), cause);
    }
  }
}
