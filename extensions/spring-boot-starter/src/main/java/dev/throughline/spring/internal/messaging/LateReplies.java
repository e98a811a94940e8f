package dev.throughline.spring.internal.messaging;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.MessagingNames;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;

/**
 * Makes a future or {@code Mono} that a listener returns complete in its message's context. Spring
 * sends the reply, or calls the error handler, on the thread of whoever completes it.
 *
 * <p>Spring has no hook between the method's return and its own subscription. So this goes around
 * the adapter's {@code HandlerAdapter}, which is no bean. It is reached by name, because Kafka and
 * AMQP have one each, and AMQP's has changed its package.
 */
final class LateReplies implements MethodInterceptor {
  private static final boolean HAS_REACTOR =
      ClassUtils.isPresent("reactor.core.publisher.Mono", LateReplies.class.getClassLoader());

  private final AtomicBoolean warned = new AtomicBoolean();
  private final MessagingNames.Replies names;

  LateReplies(MessagingNames.Replies names) {
    this.names = names;
  }

  void bind(Object adapter) {
    names
        .handler()
        .replace(adapter, Object.class, own -> AopUtils.isAopProxy(own) ? own : around(own));
  }

  private Object around(Object handler) {
    try {
      if (!NativeDetector.inNativeImage()) {
        ProxyFactory proxy = new ProxyFactory(handler);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice(this);
        return proxy.getProxy(handler.getClass().getClassLoader());
      } else if (Boolean.TRUE.equals(
          handler.getClass().getMethod("isAsyncReplies").invoke(handler))) {
        warn(new UnsupportedOperationException("A native image cannot make classes"));
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      warn(e);
    }
    return handler;
  }

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    if (!call.getMethod().getName().equals(names.invoke().text())) {
      return call.proceed();
    }
    TraceContext context = Trace.current();
    Object result = call.proceed();
    if (result == null) {
      return null;
    }
    return isPacked(result) ? repacked(result, context) : bound(result, context);
  }

  private boolean isPacked(Object result) {
    try {
      return names.result().type().isInstance(result);
    } catch (Name.Missing warned) {
      return false;
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private Object repacked(Object result, TraceContext context) {
    try {
      Object value = names.getters().get(0).call(result);
      Object bound = value == null ? null : bound(value, context);
      if (bound == value) {
        return result;
      }
      @Nullable Object[] parts = new Object[names.getters().size()];
      parts[0] = bound;
      for (int i = 1; i < parts.length; i++) {
        parts[i] = names.getters().get(i).call(result);
      }
      return result.getClass().getConstructors()[0].newInstance(parts);
    } catch (ReflectiveOperationException | Name.Missing | IllegalArgumentException e) {
      warn(e);
      return result;
    }
  }

  private static Object bound(Object value, TraceContext context) {
    if (value instanceof CompletableFuture<?> future) {
      return boundFuture(future, context);
    }
    return HAS_REACTOR ? ReplySubscriber.bindIfMono(value, context) : value;
  }

  private static <T> CompletableFuture<T> boundFuture(
      CompletableFuture<T> future, TraceContext context) {
    CompletableFuture<T> bound =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interrupt) {
            return future.cancel(interrupt);
          }
        };
    var unused =
        future.whenComplete(
            (value, failure) ->
                context.run(
                    () -> {
                      if (failure == null) {
                        bound.complete(value);
                      } else {
                        bound.completeExceptionally(failure);
                      }
                    }));
    return bound;
  }

  private void warn(Exception cause) {
    if (!warned.getAndSet(true)) {
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "The reply to a listener's future has the id of whoever completes it. Return"
                  + " future.whenCompleteAsync((v, e) -> {}, Trace.current().executor(pool))",
              cause);
    }
  }
}
