package dev.throughline.http.internal.servers;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.Objects;

/** Runs an async request's tasks and listeners in its context, whoever hands them over. */
record ContextAsync(AsyncContext async, TraceContext context) implements AsyncContext {
  @Override
  public void start(Runnable task) {
    TraceContext current = Trace.current();
    // The request's own thread may be in a step or a block, which the task should keep.
    boolean ownThread = Objects.equals(current.hopId(), context.hopId());
    (ownThread ? current : context).executor(async::start).execute(task);
  }

  @Override
  public void addListener(AsyncListener listener) {
    async.addListener(new Listener(listener, context));
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    async.addListener(new Listener(listener, context), request, response);
  }

  @Override
  public ServletRequest getRequest() {
    return async.getRequest();
  }

  @Override
  public ServletResponse getResponse() {
    return async.getResponse();
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return async.hasOriginalRequestAndResponse();
  }

  @Override
  public void dispatch() {
    async.dispatch();
  }

  @Override
  public void dispatch(String path) {
    async.dispatch(path);
  }

  @Override
  public void dispatch(ServletContext target, String path) {
    async.dispatch(target, path);
  }

  @Override
  public void complete() {
    async.complete();
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return async.createListener(type);
  }

  @Override
  public void setTimeout(long millis) {
    async.setTimeout(millis);
  }

  @Override
  public long getTimeout() {
    return async.getTimeout();
  }

  private record Listener(AsyncListener listener, TraceContext context) implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) throws IOException {
      try (Scope scope = context.open()) {
        listener.onComplete(event);
      }
    }

    @Override
    public void onTimeout(AsyncEvent event) throws IOException {
      try (Scope scope = context.open()) {
        listener.onTimeout(event);
      }
    }

    @Override
    public void onError(AsyncEvent event) throws IOException {
      try (Scope scope = context.open()) {
        listener.onError(event);
      }
    }

    @Override
    public void onStartAsync(AsyncEvent event) throws IOException {
      try (Scope scope = context.open()) {
        listener.onStartAsync(event);
      }
    }
  }
}
