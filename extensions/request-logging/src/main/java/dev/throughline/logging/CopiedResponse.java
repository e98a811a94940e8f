package dev.throughline.logging;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** A response that copies its body as the application writes it. */
final class CopiedResponse extends HttpServletResponseWrapper {
  private final Bodies.Body copy;

  CopiedResponse(HttpServletResponse response, Bodies.Body copy) {
    super(response);
    this.copy = copy;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream out = super.getOutputStream();
    OutputStream copying = new BodyLog.Writes(out, copy);
    return new ServletOutputStream() {
      @Override
      public void write(int b) throws IOException {
        copying.write(b);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        copying.write(bytes, offset, length);
      }

      // Containers differ in which characters they accept here.
      @Override
      public void print(@Nullable String text) throws IOException {
        out.print(text);
        copy.write(String.valueOf(text));
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }

      @Override
      public void close() throws IOException {
        out.close();
      }

      @Override
      public boolean isReady() {
        return out.isReady();
      }

      @Override
      public void setWriteListener(WriteListener listener) {
        out.setWriteListener(listener);
      }
    };
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    PrintWriter out = super.getWriter();
    Writer copying =
        new Writer() {
          @Override
          public void write(char[] chars, int offset, int length) {
            out.write(chars, offset, length);
            copy.write(new String(chars, offset, length));
          }

          @Override
          public void flush() {
            out.flush();
          }

          @Override
          public void close() {
            out.close();
          }
        };
    return new PrintWriter(copying) {
      @Override
      public boolean checkError() {
        return CopiedResponse.hasFailed(getResponse());
      }
    };
  }

  private static boolean hasFailed(ServletResponse response) {
    try {
      return response.getWriter().checkError();
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public void reset() {
    super.reset();
    copy.clear();
  }

  @Override
  public void resetBuffer() {
    super.resetBuffer();
    copy.clear();
  }
}
