package dev.throughline.spring.internal.messaging;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.jms.internal.Messages;
import dev.throughline.jms.internal.Wrapper;
import dev.throughline.spring.internal.beans.Beans;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.util.ErrorHandler;
import org.springframework.util.function.SingletonSupplier;

/**
 * Covers JMS beans with subclass proxies, so that they keep their types. A factory is covered
 * rather than each template, because a transaction is bound to the factory that all of them share.
 */
public final class JmsHooks implements BeanPostProcessor {
  /** A container calls its error handler after the listener, on the same thread. */
  private static final ThreadLocal<@Nullable Failure> FAILED = new ThreadLocal<>();

  private record Failure(Throwable error, TraceContext context) {}

  // Post-processors are made before the settings are installed.
  private final SingletonSupplier<Messages> messages =
      SingletonSupplier.of(() -> new Messages(null));

  /** For the starter's configuration. */
  public JmsHooks() {}

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof ConnectionFactory || bean instanceof JmsListenerContainerFactory<?>) {
      if (Beans.isMock(bean)) {
        return bean;
      }
      Adapters.inUse("jms", "the starter");
      Object proxy = ofSameType(bean, this::coverResult);
      if (proxy != null) {
        return proxy;
      }
      LoggerFactory.getLogger("dev.throughline")
          .warn("The starter cannot cover the JMS bean {}, whose class cannot be proxied", name);
    } else if (bean instanceof AbstractMessageListenerContainer container && !Beans.isMock(bean)) {
      cover(container);
    }
    return bean;
  }

  private @Nullable Object coverResult(MethodInvocation call) throws Throwable {
    Object made = call.proceed();
    if (made instanceof AbstractMessageListenerContainer container) {
      cover(container);
    }
    boolean isWrappable =
        (made instanceof Connection || made instanceof JMSContext)
            && call.getMethod().getReturnType().isInterface();
    return made != null && isWrappable ? Wrapper.around(made, messages.obtain()) : made;
  }

  private void cover(AbstractMessageListenerContainer container) {
    Object listener = container.getMessageListener();
    if (listener == null) {
      return;
    }
    ErrorHandler errors = container.getErrorHandler();
    MethodInterceptor advice = call -> listen(call, errors != null);
    Object proxy = ofSameType(listener, advice);
    container.setupMessageListener(proxy != null ? proxy : proxy(listener, advice, false));
    if (errors != null) {
      container.setErrorHandler(error -> contextOf(error).run(() -> errors.handleError(error)));
    }
  }

  private @Nullable Object listen(MethodInvocation call, boolean hasErrorHandler) throws Throwable {
    @Nullable Object[] args = call.getArguments();
    if (!call.getMethod().getName().equals("onMessage")
        || args.length == 0
        || !(args[0] instanceof Message message)) {
      return call.proceed();
    }
    // Replies go through this session, and Boot gives containers the factory behind its cache.
    if (args.length == 2 && args[1] instanceof Session session) {
      args[1] = Wrapper.around(session, messages.obtain());
    }
    FAILED.remove();
    messages
        .obtain()
        .handle(
            message,
            () -> {
              try {
                call.proceed();
                return true;
              } catch (Exception | Error e) {
                if (hasErrorHandler) {
                  FAILED.set(new Failure(e, Trace.current()));
                }
                throw e;
              } catch (Throwable e) {
                throw new UndeclaredThrowableException(e);
              }
            });
    return null;
  }

  @SuppressWarnings("ReferenceEquality")
  private static TraceContext contextOf(Throwable error) {
    Failure failure = FAILED.get();
    FAILED.remove();
    return failure != null && failure.error() == error ? failure.context() : Trace.current();
  }

  /** Null if there can be no subclass, or if a final method would run on its empty fields. */
  private static @Nullable Object ofSameType(Object target, MethodInterceptor advice) {
    Class<?> type = AopUtils.getTargetClass(target);
    if (Proxy.isProxyClass(target.getClass()) || type.isHidden()) {
      return proxy(target, advice, false);
    }
    boolean hasFinalMethod =
        Stream.of(type.getMethods())
            .filter(method -> method.getDeclaringClass() != Object.class)
            .map(method -> method.getModifiers())
            .anyMatch(flags -> Modifier.isFinal(flags) && !Modifier.isStatic(flags));
    try {
      return hasFinalMethod ? null : proxy(target, advice, true);
    } catch (AopConfigException e) {
      return null;
    }
  }

  private static Object proxy(Object target, MethodInterceptor advice, boolean isSubclass) {
    ProxyFactory factory = new ProxyFactory(target);
    factory.setProxyTargetClass(isSubclass);
    factory.addAdvice(advice);
    return factory.getProxy();
  }
}
