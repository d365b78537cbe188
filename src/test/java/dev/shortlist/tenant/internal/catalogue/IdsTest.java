package dev.shortlist.tenant.internal.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class IdsTest {
  @Test
  void anIdsEscapedLengthIsTheMostThatJsonMayWriteForIt() {
    Map<String, Integer> lengths =
        Map.of(" a~", 3, "\"\\", 4, "\u001f", 6, "\u007f", 6, "À", 6, "語", 6, "😀", 12);
    Ids ids = new Ids();

    lengths.forEach(
        (id, length) ->
            assertThat(ids.escapedLength(ids.add(id.getBytes(UTF_8)))).as(id).isEqualTo(length));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 64, 127, 128, 256, 1000, 1024})
  void idsOnAndAcrossTheEndsOfPagesSurviveASave(int length) {
    List<String> names =
        IntStream.range(1000, 4000).mapToObj(i -> "x".repeat(length - 4) + i).toList();
    Ids saved = new Ids();
    names.subList(0, 2048).forEach(name -> saved.add(name.getBytes(UTF_8)));
    List<byte[]> pages = saved.seal();
    List<byte[]> copies = pages.stream().map(byte[]::clone).toList();

    Ids restored = new Ids(pages, saved.lengths());

    for (int i = 0; i < names.size(); i++) {
      assertThat(restored.add(names.get(i).getBytes(UTF_8))).isEqualTo(i);
      assertThat(restored.name(i)).isEqualTo(names.get(i));
    }
    assertThat(saved.find(restored))
        .isEqualTo(IntStream.range(0, names.size()).map(i -> i < 2048 ? i : Ids.ABSENT).toArray());
    // A store holds these very arrays.
    assertThat(pages).usingElementComparator(Arrays::compare).isEqualTo(copies);
    assertThat(restored.seal().subList(0, pages.size() - 1))
        .zipSatisfy(
            pages.subList(0, pages.size() - 1), (now, then) -> assertThat(now).isSameAs(then));
  }
}
