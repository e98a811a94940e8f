package dev.throughline.logging.internal.masking;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells secret keys from others. Thread-safe. */
public final class SecretNames {
  private static final int MAX_KNOWN_KEYS = 1024;
  private static final int MAX_KNOWN_KEY_LENGTH = 64;

  private static final List<String> BUILT_IN =
      words(
          """
          password passwd passphrase token secret authorization cookie apikey credential privatekey
          accesskey accountkey signingkey encryptionkey subscriptionkey jsessionid phpsessid
          auth.user.info authuserinfo
          """);

  /** Too short or too common to be looked for inside other words. */
  private static final Pattern LAST_WORD =
      Pattern.compile(
          "(?:(?<![A-Za-z])(?i:pwd|pw|pass|auth|jwt|sig|signature)"
              + "|(?<=[a-z])(?:Pwd|Pass|Auth|Jwt|Signature)|(?i:pwd))]?$");

  /** After a name, these leave the key a name of the secret itself. */
  private static final Pattern SAME_THING =
      Pattern.compile("s?(?:\\.?(?:key|value|hash|header|string))?[0-9\\[\\]]*");

  /** After a name, these make another word of it. */
  private static final List<String> OTHER_WORDS = words("izer ization ized ary ariat less");

  /** At a key's end, these say that the value is about a secret. */
  private static final List<String> ABOUT =
      words(
          """
          count name names type length size ttl timeout expiry expires expiresin expiresat expired
          expiration lifetime validity age url uri endpoint path file dir location enabled required
          present valid policy provider source status state scope scopes issuer audience version
          algorithm format domain arn ref exception error service filter manager .java .kt limit
          usage method mode result createdat updatedat changedat issuedat
          """);

  private static final Pattern COUNTED =
      Pattern.compile("id|.*(?:used|left|remaining|total|ms|millis|seconds|attempts|index)");

  private static final SecretNames DEFAULTS = new SecretNames(List.of(), true);

  private final List<String> own;
  private final boolean builtIn;
  private final Map<String, Secrecy> knownKeys = new ConcurrentHashMap<>();

  private SecretNames(List<String> own, boolean builtIn) {
    this.own = own;
    this.builtIn = builtIn;
  }

  /** Returns the built-in names. */
  public static SecretNames defaults() {
    return DEFAULTS;
  }

  /** Returns names under which every key is secret. */
  public static SecretNames all() {
    return new SecretNames(List.of(""), false);
  }

  /** Returns the user's names, among which {@code default} stands for the built-in ones. */
  public static SecretNames of(String... names) {
    List<String> given = Stream.of(names).map(SecretNames::normal).toList();
    return new SecretNames(
        given.stream().filter(name -> !name.isEmpty() && !name.equals("default")).toList(),
        given.contains("default"));
  }

  /** Returns what this key says about its value. */
  public Secrecy secrecyOf(String key) {
    Secrecy known = knownKeys.get(key);
    if (known == null) {
      known = judge(key);
      if (knownKeys.size() < MAX_KNOWN_KEYS && key.length() <= MAX_KNOWN_KEY_LENGTH) {
        knownKeys.put(key, known);
      }
    }
    return known;
  }

  boolean isCertain(String key) {
    return secrecyOf(key) == Secrecy.CERTAIN;
  }

  boolean isEmpty() {
    return !builtIn && own.isEmpty();
  }

  private Secrecy judge(String key) {
    String normal = normal(key);
    if (own.stream().anyMatch(normal::endsWith)) {
      return Secrecy.CERTAIN;
    }
    Secrecy most = own.stream().anyMatch(normal::contains) ? Secrecy.LIKELY : Secrecy.NONE;
    if (!builtIn) {
      return most;
    }
    for (String name : BUILT_IN) {
      int at = normal.lastIndexOf(name);
      if (at >= 0) {
        most = higher(most, byWhatFollows(name, normal.substring(at + name.length())));
      }
    }
    return LAST_WORD.matcher(key).find() ? higher(most, Secrecy.AMBIGUOUS) : most;
  }

  private static Secrecy byWhatFollows(String name, String rest) {
    if (name.equals("token") && rest.equals("s")) {
      return Secrecy.UNLESS_NUMBER;
    }
    if (SAME_THING.matcher(rest).matches()) {
      return Secrecy.CERTAIN;
    }
    if (OTHER_WORDS.stream().anyMatch(rest::startsWith)
        || ABOUT.stream().anyMatch(rest::endsWith)) {
      return Secrecy.NONE;
    }
    return COUNTED.matcher(rest).matches() || (name.equals("token") && rest.startsWith("s"))
        ? Secrecy.UNLESS_NUMBER
        : Secrecy.LIKELY;
  }

  private static Secrecy higher(Secrecy a, Secrecy b) {
    return a.compareTo(b) < 0 ? b : a;
  }

  private static String normal(String name) {
    return name.strip()
        .toLowerCase(Locale.ROOT)
        .replace("-", "")
        .replace("_", "")
        .replace(" ", "")
        .replace(".key", "key");
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }
}
