package dev.throughline.viewer.internal.formats.records;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a CSV export, from the row that names its columns. */
public final class CsvRecords {
  /** How many lines of titles and banners may stand above that row. */
  private static final int HEADER_REACH = 30;

  private static final int MAX_ROW_LENGTH = 1 << 20;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern NAME = Pattern.compile("(?:[\\p{L}@_#][^=:{\"]{0,100})?");
  private static final Pattern IN_UTC = Pattern.compile("(?i) ?[\\[(]UTC[\\])]$");
  private static final Pattern ENDS_IN_CLOCK =
      Pattern.compile("[ T]\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d+)?(?: [AP]M)?$");

  private record Column(String name, boolean inUtc) {}

  private final Predicate<String> isIdKey;
  private final Envelopes.Sink sink;
  private final Runnable onUnclosed;
  private final List<String> cells = new ArrayList<>();
  private final StringBuilder cell = new StringBuilder();
  private List<Column> columns = List.of();
  private char separator;
  private boolean quoted;
  private int rowLength;
  private int linesAbove;

  public CsvRecords(Predicate<String> isIdKey, Envelopes.Sink sink, Runnable onUnclosed) {
    this.isIdKey = isIdKey;
    this.sink = sink;
    this.onUnclosed = onUnclosed;
  }

  /** Whether a cell goes on in the next line. */
  public boolean isInCell() {
    return quoted;
  }

  /** Returns whether the line is a part of a table. */
  public boolean take(String line) {
    if (columns.isEmpty()) {
      return !line.isBlank() && linesAbove < HEADER_REACH && takeHeader(line);
    }
    split(line);
    if (quoted) {
      rowLength += line.length() + 1;
      if (rowLength > MAX_ROW_LENGTH) {
        finish();
      }
      return true;
    }
    boolean isRow = cells.size() > 1;
    if (isRow) {
      sink.accept(record(), true);
    }
    clear();
    return isRow;
  }

  /** Gives up a row whose quote has not closed. */
  public void finish() {
    if (quoted) {
      onUnclosed.run();
    }
    clear();
  }

  private boolean takeHeader(String line) {
    linesAbove++;
    for (int i = 0; i < SEPARATORS.length() && columns.isEmpty(); i++) {
      separator = SEPARATORS.charAt(i);
      split(line);
      if (!quoted && cells.stream().allMatch(name -> NAME.matcher(name.strip()).matches())) {
        List<Column> found = cells.stream().map(CsvRecords::columnOf).toList();
        List<String> names = found.stream().map(Column::name).toList();
        if (Role.countIn(names) + (names.stream().anyMatch(isIdKey) ? 1 : 0) >= 2) {
          columns = found;
        }
      }
      clear();
    }
    return !columns.isEmpty();
  }

  private static Column columnOf(String heading) {
    Matcher utc = IN_UTC.matcher(heading.strip());
    boolean inUtc = utc.find();
    String name = utc.replaceFirst("");
    int dot = name.indexOf('.');
    return new Column(
        dot > 0 && Role.isHolder(name.substring(0, dot)) ? name.substring(dot + 1) : name, inUtc);
  }

  private void split(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quoted && c == '"') {
        quoted = line.startsWith("\"", i + 1);
        if (quoted) {
          cell.append(line.charAt(++i));
        }
      } else if (!quoted && c == separator) {
        endCell();
      } else if (!quoted && c == '"' && (cell.isEmpty() || " ".contentEquals(cell))) {
        cell.setLength(0);
        quoted = true;
      } else {
        cell.append(c);
      }
    }
    if (quoted) {
      cell.append('\n');
    } else {
      endCell();
    }
  }

  private void endCell() {
    cells.add(cell.toString());
    cell.setLength(0);
  }

  private Map<String, @Nullable Object> record() {
    Map<String, @Nullable Object> record = new LinkedHashMap<>();
    int count = Math.min(cells.size(), columns.size());
    for (int i = 0; i < count; i++) {
      Column column = columns.get(i);
      // The last column is often a message whose separators nobody quoted.
      String value =
          (i + 1 < count
                  ? cells.get(i)
                  : String.join(String.valueOf(separator), cells.subList(i, cells.size())))
              .strip();
      if (!value.isEmpty() && !value.equals(column.name())) {
        record.putIfAbsent(
            column.name(),
            column.inUtc() && ENDS_IN_CLOCK.matcher(value).find() ? value + " UTC" : value);
      }
    }
    return record;
  }

  private void clear() {
    cells.clear();
    cell.setLength(0);
    quoted = false;
    rowLength = 0;
  }
}
