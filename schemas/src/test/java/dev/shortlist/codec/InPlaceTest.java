package dev.shortlist.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.shortlist.codec.internal.Spans;
import dev.shortlist.codec.internal.Words;
import dev.shortlist.schema.Event;
import dev.shortlist.schema.Impression;
import dev.shortlist.schema.Reward;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InPlaceTest {
  private final EventCodec codec = new EventCodec();

  @Test
  void readsAndRefusesJustWhatTheGeneralReaderDoes() {
    Random random = new Random(1);
    int inPlace = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      List<String> ids = Stream.generate(() -> id(random)).limit(random.nextInt(6)).toList();
      Event event = new Event();
      event.setImpression(new Impression(ids, null, null));
      event.setReward(new Reward());
      event.getReward().setLinear(new LinkedHashMap<>());
      ids.forEach(id -> event.getReward().getLinear().put(id, random.nextDouble()));
      byte[] whole = codec.encode(event, Format.AVRO);
      byte[] bytes =
          random.nextInt(4) > 0 ? whole : Arrays.copyOf(whole, random.nextInt(whole.length) + 1);
      if (random.nextBoolean()) {
        bytes[random.nextInt(bytes.length)] = (byte) (random.nextInt(256) >> random.nextInt(8));
      }

      assertThat(outcome(codec::decodeInPlace, bytes)).isEqualTo(outcome(codec::decode, bytes));
      if (Arrays.equals(bytes, codec.encode(event, Format.AVRO))) {
        inPlace += codec.decodeInPlace(bytes).getImpression().getItems() instanceof Spans ? 1 : 0;
      }
    }
    assertThat(inPlace).isGreaterThan(1_000);
  }

  @Test
  void aRangeHashesAndComparesAlikeWhereverItLies() {
    Random random = new Random(1);
    for (int length = 1; length < 30; length++) {
      byte[] wide = new byte[50];
      random.nextBytes(wide);
      byte[] tight = Arrays.copyOfRange(wide, 3, 3 + length);
      long hash = Words.hash(wide, 3, 3 + length);
      assertThat(Words.hash(tight, 0, length)).isEqualTo(hash);
      assertThat(Words.equal(wide, 3, tight, 0, length)).isTrue();
      for (int at = 0; at < length; at++) {
        byte[] other = tight.clone();
        other[at] ^= (byte) (1 << random.nextInt(8));
        assertThat(Words.hash(other, 0, length)).isNotEqualTo(hash);
        assertThat(Words.equal(wide, 3, other, 0, length)).isFalse();
      }
    }
  }

  @Test
  void theHashThatTenantsStoreNeverChanges() {
    assertThat(Words.hash(0, "shortlist-1".getBytes(UTF_8), 0, 11)).isEqualTo(0x646794f53f39da41L);
  }

  private static String id(Random random) {
    return "x".repeat(random.nextInt(3) == 0 ? random.nextInt(70) : 0)
        + List.of("", "a", "b", "c", "d", "e", "f", "\0", "é").get(random.nextInt(9));
  }

  private static String outcome(Function<byte[], Event> decoder, byte[] bytes) {
    try {
      return decoder.apply(bytes).toString();
    } catch (InvalidRecordException e) {
      return e.getMessage();
    }
  }
}
