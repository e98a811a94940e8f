package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URLEncoder;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that copies its body as the application reads it. */
final class CopiedRequest extends HttpServletRequestWrapper {
  private final Bodies.Body copy;
  private @Nullable BufferedReader reader;

  CopiedRequest(HttpServletRequest request, Bodies.Body copy) {
    super(request);
    this.copy = copy;
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream in = super.getInputStream();
    InputStream copying = new BodyLog.Reads(in, copy);
    return new ServletInputStream() {
      @Override
      public int read() throws IOException {
        return copying.read();
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return copying.read(bytes, offset, length);
      }

      @Override
      public int available() throws IOException {
        return in.available();
      }

      @Override
      public void close() throws IOException {
        in.close();
      }

      @Override
      public boolean isFinished() {
        return in.isFinished();
      }

      @Override
      public boolean isReady() {
        return in.isReady();
      }

      @Override
      public void setReadListener(ReadListener listener) {
        in.setReadListener(listener);
      }
    };
  }

  @Override
  public BufferedReader getReader() throws IOException {
    if (reader == null) {
      Reader in = super.getReader();
      reader =
          new BufferedReader(
              new Reader() {
                @Override
                public int read(char[] chars, int offset, int length) throws IOException {
                  int count = in.read(chars, offset, length);
                  copy.write(new String(chars, offset, Math.max(0, count)));
                  return count;
                }

                @Override
                public boolean ready() throws IOException {
                  return in.ready();
                }

                @Override
                public void close() throws IOException {
                  in.close();
                }
              });
    }
    return reader;
  }

  @Override
  public @Nullable String getParameter(String name) {
    copyForm();
    return super.getParameter(name);
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    copyForm();
    return super.getParameterValues(name);
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    copyForm();
    return super.getParameterMap();
  }

  /** The container reads a form itself, when the application first asks for a parameter. */
  private void copyForm() {
    if (copy.isEmpty()
        && String.valueOf(getContentType()).startsWith("application/x-www-form-urlencoded")) {
      StringJoiner form = new StringJoiner("&");
      super.getParameterMap()
          .forEach(
              (name, values) ->
                  Stream.of(values)
                      .forEach(
                          value ->
                              form.add(
                                  URLEncoder.encode(name, UTF_8)
                                      + "="
                                      + URLEncoder.encode(value, UTF_8))));
      copy.write(form.toString());
    }
  }
}
