package dev.throughline.fuzz;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A header that may hold the id, with its rules written again as regular expressions. They share no
 * code with the parsers, so a slip in either shows as a disagreement.
 */
enum Format {
  ID("x-request-id", "(.*)"),
  TRACEPARENT(
      "traceparent",
      "(?!ff)(?!00.{54})[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}(?:-.*)?"),
  B3("b3", "(?!0+-)([0-9a-f]{16}|[0-9a-f]{32})-[0-9a-f]{16}(?:-.*)?"),
  AMAZON("x-amzn-trace-id", "(?:.*?;)??[ \t]*(?i:root)=([^;]*?)[ \t]*(?:;.*)?"),
  GOOGLE("x-cloud-trace-context", "([^/;]*).*");

  static final Pattern VALID_ID = Pattern.compile("[A-Za-z0-9_.:/@+=~|#{}-]{1,128}");

  /** The first item of a list: in quotes, or in a list that is in quotes, or bare. */
  private static final List<Pattern> FIRST_ITEM =
      Stream.of("_\"_([^,]*?)_\"_(?:,.*)?", "_\"_([^,]+?)_,.*\"_", "_([^,]*?)_(?:,.*)?")
          .map(regex -> Pattern.compile(regex.replace("_", "[ \t]*+"), Pattern.DOTALL))
          .toList();

  final String header;
  private final Pattern syntax;

  Format(String header, String syntax) {
    this.header = header;
    this.syntax = Pattern.compile(syntax, Pattern.DOTALL);
  }

  /** Returns the id that this value must give, or null if it must give none. */
  String idIn(String value) {
    Matcher item =
        FIRST_ITEM.stream()
            .map(p -> p.matcher(value))
            .filter(Matcher::matches)
            .findFirst()
            .orElseThrow();
    Matcher id = syntax.matcher(item.group(1));
    return id.matches() && VALID_ID.matcher(id.group(1)).matches() ? id.group(1) : null;
  }
}
