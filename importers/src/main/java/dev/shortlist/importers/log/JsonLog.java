package dev.shortlist.importers.log;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.shortlist.codec.Text;
import dev.shortlist.importers.table.Column;
import dev.shortlist.importers.text.LeftOut;
import dev.shortlist.importers.text.Source;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object a line, as nginx, Caddy, Traefik and CDNs write. A nested field is named as in
 * "request.uri". The fields are chosen once, so a server's other messages cannot pass for requests.
 */
final class JsonLog implements LogFormat {
  private static final ObjectReader JSON =
      new ObjectMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  // Kubernetes puts a time and the stream before each line, and nginx by default escapes a quote as
  // x22.
  private static final Pattern PREFIX = Pattern.compile("^\\S+ std(?:out|err) F ");
  private static final Pattern NGINX_ESCAPE = Pattern.compile("(?<!\\\\)\\\\x(?=\\p{XDigit}{2})");

  /**
   * The usual fields for a request's target, which are tried before other names. nginx logs both
   * request_uri and uri, and only the first is what the client asked for.
   */
  private static final String TARGETS =
      "requesturi clientrequesturi urloriginal requesturl httprequestrequesturl httprequesturi httpurl httptarget requrl requestpath urlpath httppath";

  private final RequestColumns columns;
  private final Map<Column, String> chosen = new HashMap<>();

  private JsonLog(RequestColumns columns) {
    this.columns = columns;
  }

  static boolean isEntry(String line) {
    return !fields(line).isEmpty();
  }

  static LogFormat of(List<String> sample, RequestColumns columns, Source source) {
    List<Map<String, String>> entries = sample.stream().map(JsonLog::fields).toList();
    List<String> names =
        entries.stream().flatMap(entry -> entry.keySet().stream()).distinct().toList();
    for (String name : List.of("log", "message")) {
      Wrapped wrapped = new Wrapped(name);
      if (columns.item().given() == null
          && columns.size().given() == null
          && sample.stream().anyMatch(line -> wrapped.read(line) != null)) {
        return wrapped;
      }
    }
    JsonLog log = new JsonLog(columns);
    for (Column column : columns.columns()) {
      List<String> meant =
          names.stream()
              .filter(
                  name ->
                      columns.isMeant(
                          column,
                          entries.stream()
                              .map(entry -> entry.get(name))
                              .filter(Objects::nonNull)
                              .toList()))
              .toList();
      int place = column.equals(columns.item()) ? itemPlace(column, meant) : column.placeIn(meant);
      if (column.isNumbered() || (place == Column.ABSENT && column.isExpected())) {
        throw source.failure(
            "found no field for "
                + column.role()
                + " among "
                + names.stream().limit(12).map(Text::quote).collect(Collectors.joining(", "))
                + "; give its name with "
                + column.option());
      } else if (place != Column.ABSENT) {
        log.chosen.put(column, meant.get(place));
      }
    }
    return log;
  }

  private static int itemPlace(Column item, List<String> names) {
    return new Column(
            item.role(), true, item.given(), TARGETS + " " + String.join(" ", item.usual()))
        .placeIn(names);
  }

  @Override
  public String name() {
    return "JSON with the fields of a request";
  }

  @Override
  public @Nullable Request read(String line) {
    Map<String, String> fields = fields(line);
    if (fields.isEmpty()) {
      return null;
    } else if (!fields.containsKey(chosen.get(columns.item()))) {
      throw LeftOut.unreadable(
          "JSON lines that hold no request",
          "has no field "
              + Text.quote(String.valueOf(chosen.get(columns.item())))
              + " as other lines have; see --item-column");
    }
    return columns.request(column -> fields.getOrDefault(chosen.get(column), ""));
  }

  /** A line of the Common Log Format inside one field, as Docker and log shippers keep it. */
  private record Wrapped(String field) implements LogFormat {
    @Override
    public String name() {
      return "JSON around the Common Log Format";
    }

    @Override
    public @Nullable Request read(String line) {
      return new CommonLog().read(fields(line).getOrDefault(field, ""));
    }
  }

  /** Empty unless the line is one whole object. */
  private static Map<String, String> fields(String line) {
    Map<String, String> fields = new LinkedHashMap<>();
    String json = line.startsWith("{") ? line : PREFIX.matcher(line).replaceFirst("");
    if (json.startsWith("{")) {
      try {
        flatten(
            "",
            JSON.readTree(json.contains("\\x") ? NGINX_ESCAPE.matcher(json).replaceAll("%") : json),
            fields);
      } catch (JsonProcessingException e) {
        return new HashMap<>();
      }
    }
    return fields;
  }

  private static void flatten(String prefix, JsonNode object, Map<String, String> fields) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      JsonNode value = field.getValue();
      if (value.isObject()) {
        flatten(prefix + field.getKey() + ".", value, fields);
      } else if (value.isValueNode()) {
        fields.put(prefix + field.getKey(), value.isNull() ? "" : value.asText());
      }
    }
  }
}
