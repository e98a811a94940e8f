package dev.throughline.errors;

import dev.throughline.Trace;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The RFC 9457 reply to a failure, with {@code errorCode} and {@code requestId}. */
public final class Problem {
  /** The reply's content type. */
  public static final String CONTENT_TYPE = "application/problem+json";

  private static final Logger log = LoggerFactory.getLogger("dev.throughline.errors");
  private static final Map<Integer, String> TITLES =
      Map.of(
          400,
          "Bad Request",
          401,
          "Unauthorized",
          403,
          "Forbidden",
          404,
          "Not Found",
          409,
          "Conflict",
          422,
          "Unprocessable Content",
          500,
          "Internal Server Error");

  private final int status;
  private final String json;

  private Problem(CodedException failure) {
    status = failure.code().httpStatus();
    StringJoiner members = new StringJoiner(",", "{", "}");
    members.add(
        "\"type\":\"about:blank\",\"title\":\"" + TITLES.get(status) + "\",\"status\":" + status);
    members.add("\"errorCode\":" + failure.code());
    String id = Trace.currentId();
    if (id != null) {
      members.add("\"requestId\":" + quoted(id));
    }
    if (failure.code().isClientError()) {
      members.add("\"detail\":" + quoted(String.valueOf(failure.getMessage())));
      StringJoiner details = new StringJoiner(",", "\"details\":{", "}");
      failure.details().forEach((name, value) -> details.add(quoted(name) + ":" + quoted(value)));
      if (!failure.details().isEmpty()) {
        members.add(details.toString());
      }
    }
    json = members.toString();
  }

  /** Logs the failure, unless that has been done, and returns the reply for the current request. */
  public static Problem report(Throwable failure) {
    CodedException coded = CodedException.from(failure);
    coded.logOnce(log);
    return new Problem(coded);
  }

  /** Returns the reply for a path that nothing serves, which is not logged. */
  public static Problem unknownRoute() {
    return new Problem(
        new CodedException(CommonCodes.UNKNOWN_ROUTE, "Nothing is served at this path"));
  }

  /** Returns the HTTP status. */
  public int status() {
    return status;
  }

  /** Returns the body, which is all ASCII. */
  public String json() {
    return json;
  }

  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    text.chars()
        .forEach(
            c ->
                json.append(
                    c < ' ' || c > '~' || "\"\\<>&".indexOf(c) >= 0
                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                        : Character.toString(c)));
    return json.append('"').toString();
  }
}
