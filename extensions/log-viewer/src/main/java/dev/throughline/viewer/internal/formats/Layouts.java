package dev.throughline.viewer.internal.formats;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The layouts of plain text, as data. A row is a regular expression with the placeholders of {@link
 * #PARTS}, and the first row that matches wins. A new row gets a line in the tests' layouts.txt.
 */
final class Layouts {
  /** Stands where a line's time stood, for the rows of {@link #HEADS}. */
  static final String TIME_MARK = "\0";

  private static final String MONTH_NAME =
      "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}+";
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d):(?<second>\\d\\d)"
          + "(?:(?:[.,]|:(?=\\d{3}(?!\\d)))(?<fraction>\\d{1,9})\\d*+)?"
          + "(?:\\h?(?<half>[AaPp][Mm])(?![\\w-]))?";
  private static final String ZONE =
      "(?: ?(?<offset>(?:UTC|GMT)?[+-]\\d\\d:?\\d\\d|(?:UTC|GMT)[+-]\\d\\d?"
          + "|(?<! )[+-]\\d\\d|[+-]\\d\\d(?= \\[))(?!\\w))?"
          + "(?: ?(?<name>"
          + ZoneNames.pattern()
          + ")(?![\\w-]))?"
          + "(?:[ \\[](?<region>(?:Africa|America|Asia|Australia|Europe|Pacific)/[\\w/]++)\\]?)?";

  private static final Map<String, String> PARTS =
      Map.ofEntries(
          Map.entry("{yyyy}", "(?<year>\\d{4})"),
          Map.entry("{yy}", "(?<year>\\d\\d)"),
          Map.entry("{M}", "(?<month>\\d\\d?)"),
          Map.entry("{MM}", "(?<month>[01]\\d)"),
          Map.entry("{Mon}", "(?<month>" + MONTH_NAME + ")"),
          Map.entry("{d}", "(?<day>\\d\\d?)"),
          Map.entry("{dd}", "(?<day>[0-3]\\d)"),
          Map.entry(
              "{any order}", "(?<first>\\d\\d?)[/-](?<next>\\d\\d?)[/-](?<last>\\d{4}|\\d\\d)"),
          Map.entry("{weekday}", "(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? )?"),
          Map.entry("{clock}", CLOCK),
          Map.entry(
              "{HHmmss}",
              "(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)(?:[.,]?(?<fraction>\\d{3,9}))?"),
          Map.entry("{zone}", ZONE),
          Map.entry("{time}", TIME_MARK),
          Map.entry("{level}", "(?<level>(?i:" + Levels.pattern() + "))"),
          Map.entry("{LEVEL}", "(?<level>" + Levels.pattern() + ")"),
          Map.entry("{[]}", "\\[[^\\]]{0,200}+\\]"));

  /** Times, wherever in a line's head they stand. */
  static final List<Layout> TIMES =
      times(
          // ISO 8601, Go's log, nginx's errors, Gin, PostgreSQL, MySQL
          "{weekday}{yyyy}[-/.]{M}[-/.]{d}(?:[Tt_:-]|,? {1,2}| - | @ ){clock}{zone}",
          // access logs, HAProxy, Tomcat, Redis, Log4j's DATE, PHP, RFC 1123
          "{weekday}{d}[-/ ]{Mon}[-/ ]{yyyy}(?::|,? ){clock}{zone}",
          // Apache's errors, ctime, date(1)
          "{weekday}{Mon} {1,2}{d} {clock}{zone} (?<year>20\\d\\d)(?=[\\]:,]|\\s|$)",
          // java.util.logging, Kibana, JavaScript
          "{weekday}{Mon} {1,2}{d},? {yyyy}(?:,| @| at)? {clock}{zone}",
          // syslog (RFC 3164), journalctl
          "{weekday}{Mon} {1,2}{d} {clock}{zone}",
          // Spark, .NET, NestJS, spreadsheets
          "{any order},? {clock}{zone}",
          "{d}\\.{M}\\.(?<year>\\d{4}|\\d\\d),? {clock}{zone}",
          // logcat
          "{MM}-{dd} {clock}",
          // klog and glog, with and without a year; Tornado; MySQL 5.5
          "(?<year>20\\d\\d|\\d\\d)?{MM}{dd}[ T-] ?{clock}{zone}",
          // ISO 8601's basic form, Log4j's COMPACT
          "(?<year>20\\d\\d){MM}{dd}[T _-]?{HHmmss}{zone}",
          // HDFS
          "{yy}{MM}{dd} {HHmmss}",
          "{clock}{zone}(?!:\\d)");

  /**
   * Heads that give the level or the id by their place. What a row matches is left out of the
   * message, so a row looks ahead at what is to stay.
   */
  static final List<Layout> HEADS =
      rows(
          // syslog
          "<(?<priority>\\d{1,3})>(?:1 )?",
          // klog and glog
          "(?<level>[IWEF]){time} +",
          // Ruby and Rails
          "[DIWEFA], \\[{time} #\\d+\\] +{LEVEL} -- (?:: )?",
          // Redis
          "\\d+:[MCSX] {time} (?<level>[-.*#]) ",
          // logcat
          "{time} +\\d+ +\\d+ (?<level>[VDIWEF]) ",
          // MongoDB before 4.4
          "{time} (?<level>[DIWEF])\\d? +(?=[A-Z-]+ +\\[)",
          // Tornado, Jupyter
          "\\[(?<level>[DIWEC]) {time}[^\\]]*\\] ",
          // Spring Boot, with Micrometer's trace and span
          "(?={time} +\\w+ \\d+ --- (?:{[]} ){1,3}\\[(?<id>\\p{XDigit}{32})-\\p{XDigit}{16}\\] )",
          // Spring Boot, with the application, the trace and the span after the level
          "(?={time} +\\w+ \\[[^,\\]]*+,(?<id>[^,\\]\\s]++),[^\\]]*+\\] \\d+ --- )",
          // Spring Boot, with an id after the application and the thread
          "(?={time} +\\w+ \\d+ --- {[]} {[]} \\[(?<id>[^\\]\\s]+)\\] [^\\[])",
          // Spring Boot without an application's name, where the thread is 15 wide
          "(?={time} +\\w+ \\d+ --- \\[[^\\]]{15}\\] \\[(?![^\\]]{15}\\])(?<id>[^\\]\\s]+)\\] [^\\[])");

  /** How a level is marked among the fields of a head. What a row matches leaves the message. */
  static final List<Layout> LEVELS =
      rows(
          // nginx, Apache's [core:error], MySQL, Serilog, NetworkManager
          "[\\[<(] *(?:\\w*:)?{level}\\d? *[\\]>)]:?",
          "\\[(?<level>[DIWEF]|Note|System)\\]",
          // logrus
          "{LEVEL}(?=\\[)",
          // Celery
          "\\[: {LEVEL}/[\\w-]+\\]",
          // Laravel and Monolog
          "\\w+\\.{LEVEL}:",
          // BusyBox's syslog
          "(?:kern|user|daemon|auth|authpriv|cron|mail|local\\d)\\.{level}(?=\\s)",
          // Heroku, and pairs after a time
          "(?:level|lvl|severity|at)=\"?{level}\"?(?!\\S)",
          "PHP (?<level>Fatal|Warning|Notice)(?: error)?:",
          // .NET's console
          "(?<level>fail):(?= [\\w.]+\\[)",
          // winston, zap, NLog, Python
          "{level}(?::|(?=\\t| *\\||  | - | \\[))",
          "(?<bare>){LEVEL}(?![\\w=/-]|\\.\\w)");

  /** A line whose message comes on the next one, and how that one begins. */
  record TwoLines(Pattern first, Pattern next) {}

  static final List<TwoLines> TWO_LINES =
      List.of(
          // java.util.logging
          new TwoLines(
              Pattern.compile("[^\\[]{0,30}\\d:\\d\\d:\\d\\d(?:\\h[AP]M)? [\\w.$]++(?: \\S++)?$"),
              Pattern.compile("(?:SEVERE|WARNING|INFO|CONFIG|FINE|FINER|FINEST): ")),
          // .NET's console
          new TwoLines(
              Pattern.compile(".{0,40}?(?:trce|dbug|info|warn|fail|crit): [^\\s\\[]++\\[\\d++\\]"),
              Pattern.compile(" {6}\\S")));

  private Layouts() {}

  private static List<Layout> times(String... rows) {
    return rows(Stream.of(rows).map(row -> row + "(?!\\w)").toArray(String[]::new));
  }

  private static List<Layout> rows(String... rows) {
    return Stream.of(rows).map(Layouts::expanded).map(Layout::of).toList();
  }

  private static String expanded(String row) {
    String regex = row;
    for (Map.Entry<String, String> part : PARTS.entrySet()) {
      regex = regex.replace(part.getKey(), part.getValue());
    }
    return regex;
  }
}
