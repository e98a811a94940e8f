package dev.throughline.spring.internal.resilience;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.spring6.retry.configure.RetryAspect;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/**
 * Gives each attempt of a {@code @Retry} method that returns a stage its caller's context. The
 * aspect's scheduler has no hook, so the context travels on the invocation, which attempts share.
 */
public final class Retries {
  private static final String CALLER = Retries.class.getName();

  private Retries() {}

  /** Notes the caller's context, just outside the retry aspect. */
  public static Advisor aroundTheCall(ListableBeanFactory beans) {
    return new BesideTheAspect(beans, -1, Retries::call);
  }

  /** Opens the caller's context, just inside the retry aspect. */
  public static Advisor aroundEachAttempt(ListableBeanFactory beans) {
    return new BesideTheAspect(beans, 1, Retries::attempt);
  }

  private static @Nullable Object call(MethodInvocation call) throws Throwable {
    if (call instanceof ProxyMethodInvocation shared) {
      shared.setUserAttribute(CALLER, Trace.current());
    }
    return call.proceed();
  }

  private static @Nullable Object attempt(MethodInvocation attempt) throws Throwable {
    if (attempt instanceof ProxyMethodInvocation shared
        && shared.getUserAttribute(CALLER) instanceof TraceContext caller) {
      try (Scope scope = caller.open()) {
        Object result = attempt.proceed();
        return result instanceof CompletionStage<?> stage ? Stages.endingIn(caller, stage) : result;
      }
    }
    return attempt.proceed();
  }

  @SuppressWarnings("serial") // It is never serialized.
  private static final class BesideTheAspect extends StaticMethodMatcherPointcutAdvisor {
    private final ListableBeanFactory beans;
    private final int offset;

    BesideTheAspect(ListableBeanFactory beans, int offset, MethodInterceptor advice) {
      super(advice);
      this.beans = beans;
      this.offset = offset;
    }

    /** Only where the aspect applies, so that no bean becomes a proxy for our sake. */
    @Override
    public boolean matches(Method method, Class<?> target) {
      Class<?> result = method.getReturnType();
      if (result != CompletionStage.class && result != CompletableFuture.class) {
        return false;
      }
      Method own =
          Proxy.isProxyClass(target) ? method : AopUtils.getMostSpecificMethod(method, target);
      return (own.isAnnotationPresent(Retry.class)
              || own.getDeclaringClass().isAnnotationPresent(Retry.class))
          && ClassUtils.isPresent("org.aspectj.lang.JoinPoint", Retry.class.getClassLoader())
          && aspects().length > 0;
    }

    /** On a tie with the next aspect, Spring puts an advisor bean first. */
    @Override
    public int getOrder() {
      String[] aspects = aspects();
      if (aspects.length == 0) {
        return LOWEST_PRECEDENCE;
      }
      long order = (long) beans.getBean(aspects[0], Ordered.class).getOrder() + offset;
      return (int) Math.max(HIGHEST_PRECEDENCE, Math.min(LOWEST_PRECEDENCE, order));
    }

    private String[] aspects() {
      return beans.getBeanNamesForType(RetryAspect.class, true, false);
    }
  }
}
