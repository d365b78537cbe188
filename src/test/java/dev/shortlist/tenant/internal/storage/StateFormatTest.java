package dev.shortlist.tenant.internal.storage;

import static dev.shortlist.testing.Json.decide;
import static dev.shortlist.testing.Json.tenant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import dev.shortlist.tenant.Tenant;
import dev.shortlist.tenant.TenantSettings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateFormatTest {
  private final Tenant tenant = tenant("{'size':2,'items':['a','b','c']}");

  @Test
  void theChangedSectionsAppendedToAnEarlierSaveGiveTheLaterTenant() {
    Map<Integer, byte[]> before = sections(tenant.save());
    decide(tenant, "{'reward':{'linear':{'a':1}}}");
    Map<Integer, byte[]> changed = sections(tenant.save());
    changed.entrySet().removeIf(now -> Arrays.equals(now.getValue(), before.get(now.getKey())));

    assertThat(changed)
        .doesNotContainKeys(Section.CONFIGURATION.tag, Section.ITEMS.tag, Section.EXCLUSIONS.tag);
    assertThat(restore(Stream.concat(before.values().stream(), changed.values().stream())).save())
        .isEqualTo(tenant.save());
  }

  @Test
  void theOrderOfSectionsDoesNotMatter() {
    assertThat(restore(sections(tenant.save()).descendingMap().values().stream()).save())
        .isEqualTo(tenant.save());
  }

  @ParameterizedTest
  @CsvSource({"0, has the section 99 in version 1", "4, has the section 2 in version 99"})
  void aSectionOfALaterReleaseIsRefusedAndNeverDropped(int offset, String message) {
    Map<Integer, byte[]> sections = sections(tenant.save());
    sections.get(Section.COUNTERS.tag)[offset] = 99;

    assertThatThrownBy(() -> restore(sections.values().stream()))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining(message);
    assertThatThrownBy(() -> StateFormat.check(join(sections.values().stream())))
        .hasMessageContaining(message);
  }

  @Test
  void aSectionWithBytesLeftOverIsRefused() {
    Map<Integer, byte[]> sections = sections(tenant.save());
    byte[] counters = sections.get(Section.COUNTERS.tag);
    byte[] longer = Arrays.copyOf(counters, counters.length + 1);
    // The lowest byte of the length, which follows the tag and the version.
    longer[8]++;
    sections.put(Section.COUNTERS.tag, longer);

    assertThatThrownBy(() -> restore(sections.values().stream()))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void theLearnerAndTheRoundingAreStoredThoughNoneWasNamed() {
    byte[] configuration = sections(tenant.save()).get(Section.CONFIGURATION.tag);

    assertThat(new String(configuration, UTF_8)).contains("auto").endsWith("sticky");
  }

  /** Cuts a saved tenant into its sections, each with its tag, version and length. */
  private static NavigableMap<Integer, byte[]> sections(byte[] saved) {
    StateReader in = new StateReader(saved);
    in.readInt();
    in.readString();
    NavigableMap<Integer, byte[]> sections = new TreeMap<>();
    while (in.hasMore()) {
      int tag = in.readInt();
      int version = in.readInt();
      byte[] content = in.readBytes();
      ByteBuffer whole = ByteBuffer.allocate(12 + content.length).order(ByteOrder.LITTLE_ENDIAN);
      sections.put(
          tag, whole.putInt(tag).putInt(version).putInt(content.length).put(content).array());
    }
    return sections;
  }

  private static Tenant restore(Stream<byte[]> sections) {
    return Tenant.restore(join(sections), TenantSettings.standard());
  }

  private static byte[] join(Stream<byte[]> sections) {
    StateWriter out = new StateWriter(0);
    out.writeInt(2);
    out.writeString("test");
    sections.forEach(section -> out.append(section, 0, section.length));
    return out.finish();
  }
}
