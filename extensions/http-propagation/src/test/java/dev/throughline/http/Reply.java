package dev.throughline.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A response as it was on the wire, fetched by a client that sends any bytes it is given. */
@SuppressWarnings("AddressSelection") // The host is an address.
record Reply(String text) {
  static Reply fetch(int port, String path, String... headerLines) throws IOException {
    try (Socket socket = new Socket(Site.HOST, port)) {
      socket.setSoTimeout(60_000);
      String headers =
          Stream.of(headerLines).map(line -> line + "\r\n").collect(Collectors.joining());
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.0\r\nHost: test\r\n" + headers + "\r\n")
                  .getBytes(ISO_8859_1));
      ByteArrayOutputStream received = new ByteArrayOutputStream();
      try {
        socket.getInputStream().transferTo(received);
      } catch (SocketException reset) {
        received.writeBytes("(reset)".getBytes(UTF_8));
      }
      return new Reply(received.toString(UTF_8));
    }
  }

  int status() {
    return Integer.parseInt(text.substring(9, 12));
  }

  List<String> header(String name) {
    return text.lines()
        .takeWhile(line -> !line.isEmpty())
        .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
        .map(line -> line.substring(name.length() + 1).strip())
        .toList();
  }

  List<String> ids() {
    return header("x-request-id");
  }

  String body() {
    return text.substring(text.indexOf("\r\n\r\n") + 4);
  }
}
