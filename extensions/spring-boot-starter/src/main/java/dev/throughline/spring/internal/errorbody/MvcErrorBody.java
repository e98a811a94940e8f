package dev.throughline.spring.internal.errorbody;

import jakarta.servlet.DispatcherType;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Adds the id to a map that an error page returns: Boot's, the actuator's or the user's. */
@ControllerAdvice
public final class MvcErrorBody implements ResponseBodyAdvice<Object> {
  public MvcErrorBody() {}

  @Override
  public boolean supports(
      MethodParameter returned, Class<? extends HttpMessageConverter<?>> converter) {
    return true;
  }

  @Override
  public @Nullable Object beforeBodyWrite(
      @Nullable Object body,
      MethodParameter returned,
      MediaType contentType,
      Class<? extends HttpMessageConverter<?>> converter,
      ServerHttpRequest request,
      ServerHttpResponse response) {
    return request instanceof ServletServerHttpRequest servlet
            && servlet.getServletRequest().getDispatcherType() == DispatcherType.ERROR
            && acceptsCopy(returned)
        ? ErrorBody.withId(body)
        : body;
  }

  /** The converter may go by the declared type, so a map of the user's own class stays as it is. */
  private static boolean acceptsCopy(MethodParameter returned) {
    MethodParameter body =
        HttpEntity.class.isAssignableFrom(returned.getParameterType())
            ? returned.nested()
            : returned;
    return body.getNestedParameterType().isAssignableFrom(LinkedHashMap.class);
  }
}
