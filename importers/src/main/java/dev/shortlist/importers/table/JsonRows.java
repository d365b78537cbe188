package dev.shortlist.importers.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.shortlist.codec.Text;
import dev.shortlist.importers.text.Cells;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Lines;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object a line. A nested field is named as in "request.uri". A list of objects that name
 * the items gives a row for each, in which their fields stand beside the line's own.
 */
public final class JsonRows implements RowFormat {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();
  // Kubernetes puts a time and the stream before each line, and nginx by default escapes a quote as
  // x22.
  private static final Pattern PREFIX = Pattern.compile("^\\S+ std(?:out|err) F ");
  private static final Pattern NGINX_ESCAPE = Pattern.compile("(?<!\\\\)\\\\x(?=\\p{XDigit}{2})");
  // Where ids serve as names, there is no end to them.
  private static final int MOST_NAMES = 10_000;

  private final Lines lines;
  private final ExpectedTable shape;
  private final Map<String, Boolean> isRequired = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final List<List<String>> sample;
  private Layout layout;

  public JsonRows(Lines lines, ExpectedTable shape) {
    this.lines = lines;
    this.shape = shape;
    List<Map<String, String>> first =
        lines.sample().stream()
            .map(line -> object(Cells.trim(line)))
            .filter(Objects::nonNull)
            .flatMap(object -> rows(object).stream())
            .toList();
    List<String> names = first.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    seen.addAll(names);
    sample = first.stream().map(row -> cells(names, row)).toList();
    var choice = new ColumnChoice(lines, lines.number() + 1, shape, names, sample, true);
    Map<Column, Integer> places = new HashMap<>();
    for (Column column : shape.columns()) {
      int place = choice.place(column);
      if (place == Column.ABSENT && column.isExpected()) {
        throw lines.source().failure(choice.lacks(column));
      }
      places.put(column, place);
    }
    layout = new Layout(Separator.NONE, names, names.size(), places);
  }

  /** Whether the first line is an object, or most are. */
  static boolean isOne(Lines lines) {
    List<String> first =
        lines.sample().stream().map(Cells::trim).filter(line -> !line.isEmpty()).toList();
    return lines.source().separator() == null
        && !first.isEmpty()
        && (object(first.get(0)) != null || Headers.most(first, line -> object(line) != null));
  }

  /** Null unless the line is one whole object, with a field. */
  public static @Nullable JsonNode object(String line) {
    String json = line.startsWith("{") ? line : PREFIX.matcher(line).replaceFirst("");
    if (!json.startsWith("{")) {
      return null;
    }
    try {
      JsonNode object =
          JSON.readTree(json.contains("\\x") ? NGINX_ESCAPE.matcher(json).replaceAll("%") : json);
      return object.isEmpty() ? null : object;
    } catch (JsonProcessingException | NumberFormatException e) {
      return null;
    }
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public List<List<String>> sample() {
    return sample;
  }

  @Override
  public void forEach(Layout found, Consumer<Row> reader) {
    layout = found;
    lines.forEach(
        line -> {
          JsonNode object = object(line);
          if (object == null) {
            throw LeftOut.unreadable(
                "lines that are cut short or no JSON object",
                Text.quote(line) + " is no JSON object; remove such lines, or see --skip");
          }
          lines
              .tally()
              .rowsOfLine(
                  lines.number(),
                  rows(object),
                  row -> {
                    row.keySet().forEach(this::meet);
                    reader.accept(
                        new Row(lines, layout, lines.number(), cells(layout.header(), row), false));
                  });
        });
  }

  /**
   * A field may first occur far down, as a purchase's do. It can still fill a column that was asked
   * for later. The expected ones give a table its shape, which cannot change midway.
   */
  private void meet(String name) {
    if (seen.size() >= MOST_NAMES || !seen.add(name)) {
      return;
    }
    for (Column column : List.copyOf(layout.places().keySet())) {
      if (layout.place(column) != Column.ABSENT || !column.takes(name)) {
        continue;
      }
      if (shape.columns().contains(column)) {
        lines
            .tally()
            .note(
                lines.number(),
                "%s is not read as the %s, since the first lines lack it; move a line that has it to the top"
                    .formatted(Text.quote(name), column.role()));
      } else {
        List<String> names = new ArrayList<>(layout.header());
        names.add(name);
        layout =
            new Layout(Separator.NONE, names, names.size(), layout.places())
                .plus(column, names.size() - 1);
      }
    }
  }

  private List<Map<String, String>> rows(JsonNode object) {
    Map<String, String> own = new LinkedHashMap<>();
    Map<String, JsonNode> lists = new LinkedHashMap<>();
    flatten("", object, own, lists);
    for (Map.Entry<String, JsonNode> list : lists.entrySet()) {
      List<Map<String, String>> entries = new ArrayList<>();
      list.getValue().forEach(entry -> entries.add(entry(list.getKey(), entry)));
      if (entries.get(0).keySet().stream()
          .anyMatch(name -> own.getOrDefault(name, "").isEmpty() && isRequired(name))) {
        entries.forEach(entry -> own.forEach(entry::putIfAbsent));
        return entries;
      }
    }
    return List.of(own);
  }

  /** An entry's fields, named as if they stood beside its list. In "items", "id" is "item_id". */
  private static Map<String, String> entry(String list, JsonNode entry) {
    String beside = list.substring(0, list.lastIndexOf('.') + 1);
    Map<String, String> fields = new LinkedHashMap<>();
    flatten(beside, entry, fields, new HashMap<>());
    String id = fields.remove(beside + "id");
    if (id != null) {
      fields.putIfAbsent(
          list.substring(0, list.length() - (list.endsWith("s") ? 1 : 0)) + "_id", id);
    }
    return fields;
  }

  private boolean isRequired(String name) {
    if (isRequired.size() > MOST_NAMES) {
      isRequired.clear();
    }
    return shape.mayNestRows()
        && isRequired.computeIfAbsent(
            name, unused -> shape.columns().stream().anyMatch(c -> c.required() && c.takes(name)));
  }

  private static void flatten(
      String prefix, JsonNode object, Map<String, String> fields, Map<String, JsonNode> lists) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String name = prefix + field.getKey();
      JsonNode value = field.getValue();
      if (value.isObject()) {
        flatten(name + ".", value, fields, lists);
      } else if (value.path(0).isObject()) {
        lists.put(name, value);
      } else if (value.isArray()) {
        fields.put(name, value.isEmpty() ? "" : value.toString());
      } else if (value.isNumber()) {
        fields.put(name, Numbers.withCertainPoint(value.asText()));
      } else {
        fields.put(name, value.isNull() ? "" : Cells.trim(value.asText()));
      }
    }
  }

  /** A view, since few of a wide line's fields are ever read. */
  private static List<String> cells(List<String> names, Map<String, String> fields) {
    return new AbstractList<>() {
      @Override
      public String get(int place) {
        return fields.getOrDefault(names.get(place), "");
      }

      @Override
      public int size() {
        return names.size();
      }
    };
  }
}
