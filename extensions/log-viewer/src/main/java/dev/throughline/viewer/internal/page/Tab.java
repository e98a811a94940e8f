package dev.throughline.viewer.internal.page;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import java.util.regex.Pattern;

/** Another tool on this machine, shown in a frame. */
public record Tab(String name, URI url) {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}");
  private static final int TIMEOUT_MILLIS = 2000;

  enum State {
    UP,
    DOWN,
    /** It answers, but tells browsers not to show it in a frame. */
    UNFRAMED
  }

  public static Tab parse(String text) {
    int equals = text.indexOf('=');
    try {
      URI url = new URI(text.substring(equals + 1).strip());
      if (equals > 0
          && ("http".equals(url.getScheme()) || "https".equals(url.getScheme()))
          && url.getHost() != null
          && url.getRawUserInfo() == null
          && url.getPort() <= 65_535
          && LOOPBACK.matcher(url.getHost()).matches()) {
        return new Tab(text.substring(0, equals), url);
      }
    } catch (URISyntaxException e) {
      // Said below, with what is allowed.
    }
    throw new IllegalArgumentException(
        "A tab is a name and an http or https URL on localhost or 127.0.0.1, such as"
            + " Swagger=http://localhost:8080/docs, not \""
            + text
            + "\"");
  }

  String origin() {
    return url.getScheme() + "://" + url.getRawAuthority();
  }

  State probe() {
    try {
      HttpURLConnection tool = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
      tool.setInstanceFollowRedirects(false);
      tool.setConnectTimeout(TIMEOUT_MILLIS);
      tool.setReadTimeout(TIMEOUT_MILLIS);
      try {
        if (tool.getResponseCode() >= HttpURLConnection.HTTP_BAD_GATEWAY) {
          return State.DOWN;
        }
        String policy = Objects.toString(tool.getHeaderField("Content-Security-Policy"), "");
        return tool.getHeaderField("X-Frame-Options") != null
                || policy.matches(".*frame-ancestors '(none|self)' *(;.*)?")
            ? State.UNFRAMED
            : State.UP;
      } finally {
        tool.disconnect();
      }
    } catch (javax.net.ssl.SSLException e) {
      return State.UP; // The browser may trust a certificate that Java does not.
    } catch (IOException e) {
      return State.DOWN;
    }
  }
}
