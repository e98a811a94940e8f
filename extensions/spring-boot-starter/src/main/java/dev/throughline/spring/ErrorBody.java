package dev.throughline.spring;

import dev.throughline.Trace;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;

/**
 * Adds the id to Boot's error body, or the user's. Boot 3 and 4 have four {@code ErrorAttributes}
 * between them.
 */
final class ErrorBody implements BeanPostProcessor, MethodInterceptor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (ClassUtils.getAllInterfacesAsSet(bean).stream()
        .map(Class::getName)
        .noneMatch(
            type ->
                type.startsWith("org.springframework.boot.")
                    && type.endsWith(".ErrorAttributes"))) {
      return bean;
    }
    ProxyFactory proxy = new ProxyFactory(bean);
    proxy.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers()));
    proxy.addAdvice(this);
    return proxy.getProxy();
  }

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    Object result = call.proceed();
    String id = Trace.currentId();
    if (id == null
        || !call.getMethod().getName().equals("getErrorAttributes")
        || !(result instanceof Map<?, ?> attributes)) {
      return result;
    }
    Map<Object, Object> withId = new LinkedHashMap<>(attributes);
    withId.put("requestId", id);
    return withId;
  }
}
