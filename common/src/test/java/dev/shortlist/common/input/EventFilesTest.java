package dev.shortlist.common.input;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.codec.EventCodec;
import dev.shortlist.codec.InvalidRecordException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class EventFilesTest {
  private static final String PRETTY =
      """
      {
        "tenant": "p",
        "reward": {
          "bestOf": [
            {
              "id": 1
            },
            {"b": 2}
          ]
        }
      }
      """;

  @TempDir Path folder;
  private final EventCodec codec = new EventCodec();

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryEncodingWithAnyLineEndMarkedOrNotZippedOrNot(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        byte[] bytes =
            (mark + event("店🎬") + end + " " + end + event("b"))
                .getBytes(Charset.forName(encoding));
        assertThat(read(bytes)).containsExactly("1 店🎬", "3 b");
        assertThat(read(gzip(bytes))).containsExactly("1 店🎬", "3 b");
      }
    }
  }

  @Test
  void keepsCharactersWholeAcrossBuffers() throws IOException {
    String tenant = "x🎬".repeat(100_000);
    assertThat(read(event(tenant).getBytes(UTF_16LE))).containsExactly("1 " + tenant);
  }

  @Test
  void refusesOnlyTheEventWithBadUtf16() throws IOException {
    byte[] bytes = (event("Xy") + "\n" + event("b")).getBytes(UTF_16LE);
    bytes[2 * event("Xy").indexOf('X') + 1] = (byte) 0xDC;
    assertThat(read(bytes))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("1 ! ").contains("UTF-16"),
            second -> assertThat(second).isEqualTo("2 b"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 11})
  void aNulIsNamedAndCostsOneEvent(int at) throws IOException {
    String text = new StringBuilder(event("a")).insert(at, '\0') + "\n" + event("b");
    assertThat(read(text.getBytes(UTF_8)))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("1 ! ").contains("NUL"),
            second -> assertThat(second).isEqualTo("2 b"));
  }

  @Test
  void readsPrettyEventsAndArrays() throws IOException {
    assertThat(read(PRETTY + PRETTY)).containsExactly("1 p", "12 p");
    assertThat(read("[\n" + (PRETTY.strip() + ",\n" + PRETTY).indent(2) + "]\n"))
        .containsExactly("2 p", "13 p");
    assertThat(read(PRETTY.replace("  ", "").replace("\"id\"", "\"a\""))).containsExactly("1 p");
    assertThat(read("[" + event("a") + ", " + event("b") + "]")).containsExactly("1 a", "1 b");
    assertThat(read(event("a") + event("b") + "\uFEFF" + event("c")))
        .containsExactly("1 a", "1 b", "1 c");
    assertThat(read("[ ]")).isEmpty();
    assertThat(read("")).isEmpty();
  }

  @Test
  void bracesInStringsAreText() throws IOException {
    assertThat(read(event("}\\\"{\\\\") + "\n" + event("b"))).containsExactly("1 }\"{\\", "2 b");
  }

  @Test
  void anEventCutAnywhereCostsOnlyItself() throws IOException {
    String line = "{\"tenant\":\"t\\\\\",\"reward\":{\"bestOf\":[{\"a\":1},{\"b\":2}]}}";
    for (String whole : List.of(line, PRETTY.strip())) {
      for (int cut = 1; cut < whole.length(); cut++) {
        List<String> seen =
            read(event("a") + "\n" + whole.substring(0, cut) + "\n" + event("b") + "\n" + PRETTY);
        assertThat(seen)
            .as("cut at %d", cut)
            .satisfiesExactly(
                first -> assertThat(first).isEqualTo("1 a"),
                broken -> assertThat(broken).startsWith("2 ! "),
                next -> assertThat(next).endsWith(" b").doesNotContain("!"),
                last -> assertThat(last).endsWith(" p").doesNotContain("!"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "oops",
        "[INFO] started",
        "[1,2]",
        "}",
        "{\"tenant\":\"a\"}}",
        "{\"tenant\":\"a\"},\"id\":\"x\"}",
        "{\"tenant\":[}"
      })
  void aBrokenLineIsOneRejection(String line) throws IOException {
    assertThat(read(line + "\n" + event("b")))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("1 ! "),
            second -> assertThat(second).isEqualTo("2 b"));
  }

  @Test
  void anArrayGoesOnAfterAStrayElementAndMustBeClosed() throws IOException {
    assertThat(read("[" + event("a") + ",null," + event("b") + ",7]"))
        .map(seen -> seen.substring(0, 3))
        .containsExactly("1 a", "1 !", "1 b", "1 !");
    assertThat(read("[" + event("a") + ",\n")).last().asString().contains("cut short");
  }

  @Test
  void anOversizedEventIsRefusedAndTheNextIsRead() throws IOException {
    assertThat(read(event("x".repeat(EventCodec.MAX_EVENT_BYTES)) + "\n" + event("b")))
        .containsExactly("1 ! the event is over the limit of 8,388,608 bytes; split it", "2 b");
  }

  @Test
  void readsEveryGzipMemberOfAPipeThatPauses() throws IOException {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip((event("a") + "\n").getBytes(UTF_8))),
            new ByteArrayInputStream(gzip((event("b") + "\n").getBytes(UTF_8))));
    List<String> steps = new ArrayList<>();
    InputStream original = System.in;
    System.setIn(pipe);
    try {
      EventFiles.read(List.of("-"), raw -> steps.add(raw.place()), () -> steps.add("wait"));
    } finally {
      System.setIn(original);
    }
    assertThat(steps).containsSubsequence("stdin:1", "wait", "stdin:2");
  }

  @Test
  void aMissingFileIsFoundBeforeAnyEvent() throws IOException {
    Path good = Files.writeString(folder.resolve("good"), event("a"));
    List<RawEvent> seen = new ArrayList<>();
    assertThatThrownBy(() -> EventFiles.read(List.of(good.toString(), "gone.jsonl"), seen::add))
        .hasMessageStartingWith("gone.jsonl: no such file");
    assertThat(seen).isEmpty();
    assertThatThrownBy(() -> EventFiles.read(List.of(folder.toString()), seen::add))
        .hasMessageContaining("is a folder");
  }

  @Test
  void namesFilesThatAreNotText() throws IOException {
    byte[] zipped = gzip(PRETTY.getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(zipped, zipped.length / 2)))
        .hasMessageContaining("gzip data is cut short");
    assertThatThrownBy(() -> read("PK\003\004rest")).hasMessageContaining("is a zip archive");
  }

  private static String event(String tenant) {
    return "{\"tenant\":\"" + tenant + "\",\"remove\":{}}";
  }

  private List<String> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  /** Each event's line, and its tenant or why it was refused. */
  private List<String> read(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("events"), bytes);
    List<String> seen = new ArrayList<>();
    EventFiles.read(
        List.of(file.toString()),
        raw -> {
          try {
            seen.add(raw.line() + " " + codec.decode(raw.json()).getTenant());
          } catch (InvalidRecordException e) {
            seen.add(raw.line() + " ! " + e.getMessage());
          }
        });
    return seen;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
