package dev.shortlist.tenant.internal.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shortlist.codec.internal.Names;
import dev.shortlist.codec.internal.Words;
import dev.shortlist.reward.Reward;
import dev.shortlist.state.StateReader;
import dev.shortlist.state.StateWriter;
import it.unimi.dsi.fastutil.bytes.ByteArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers ids from 0 in the order of their arrival.
 *
 * <p>The ids lie end to end under an open-addressed table, so an id costs about a dozen bytes
 * beyond itself and no object. They are held in pages, since G1 finds no room for one large array
 * long before the heap is full. An id lies whole in the page in which it starts.
 *
 * <p>A <em>sealed</em> page ends in a checksum and never changes, so a store can hold the very
 * array that is in use.
 */
public final class Ids implements Names {
  public static final int ABSENT = Reward.UNKNOWN;
  public static final int MAX_ID_BYTES = 1024;

  // A slot holds 1 + an id's number below a few bits of its hash, which spare most comparisons.
  private static final int NUMBER_MASK = (1 << 23) - 1;

  private static final int PAGE_BITS = 16;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;

  private byte[][] pages = {new byte[128]};
  private int[] starts;
  private int[] table;
  private int size;
  // So many pages are sealed.
  private int sealed;
  private final BitSet retired = new BitSet(0);
  private int retiredCount;
  private int retiredBytes;

  public Ids() {
    this(16);
  }

  /** Starts with room for so many ids. */
  public Ids(int count) {
    starts = new int[count + 1];
    table = new int[tableSize(count)];
  }

  /** Takes sealed pages as its own, with the lengths that {@link #lengths} gave. */
  public Ids(List<byte[]> sealedPages, byte[] lengths) {
    starts = new int[lengths.length + 1];
    for (int at = 0; at < lengths.length; size++) {
      int length = lengths[at++];
      length = length >= 0 ? length : ~length << Byte.SIZE | (lengths[at++] & 0xff);
      starts[size + 1] = starts[size] + length;
    }
    starts = size == lengths.length ? starts : Arrays.copyOf(starts, size + 1);
    sealed = sealedPages.size();
    pages = sealed == 0 ? pages : sealedPages.toArray(byte[][]::new);
    sealedPages.forEach(StateReader::new);
    if (sealed != (size == 0 ? 0 : pageOf(size - 1) + 1)
        || (size > 0 && to(size - 1) + Integer.BYTES != bytes(size - 1).length)) {
      throw new IllegalStateException(
          "A tenant's save lacks its ids. A checkpoint keeps them apart; read it with inspect, or take a savepoint");
    }
    table = indexed(tableSize(size));
  }

  public static Ids of(List<String> distinct) {
    Ids ids = new Ids(distinct.size());
    distinct.forEach(id -> ids.add(id.getBytes(UTF_8)));
    return ids;
  }

  @Override
  public int size() {
    return size;
  }

  /** Forgets every id, and frees their memory. */
  public void clear() {
    pages = new byte[][] {new byte[0]};
    starts = new int[1];
    table = new int[tableSize(0)];
    size = 0;
    sealed = 0;
  }

  /** Returns how many ids have not been retired. */
  public int liveSize() {
    return size - retiredCount;
  }

  public int liveBytes() {
    return byteCount() - retiredBytes;
  }

  public boolean isRetired(int number) {
    return retired.get(number);
  }

  /** Returns the numbers that have not been retired. */
  public IntStream live() {
    return IntStream.range(0, size).filter(number -> !retired.get(number));
  }

  /** Returns the ids that have not been retired, in their order. */
  public Names withoutRetired() {
    return retiredCount == 0 ? this : only(live().toArray());
  }

  /** Returns a table of these ids alone, numbered in their order. */
  Ids only(int[] numbers) {
    Ids kept = new Ids(numbers.length);
    Arrays.stream(numbers).forEach(number -> kept.add(this, number));
    return kept;
  }

  public int[] retired() {
    return retired.stream().toArray();
  }

  /**
   * Takes an id out of the table, so that it gets a new number if it is added again. The old one
   * keeps its name.
   */
  public void retire(int number) {
    retired.set(number);
    retiredCount++;
    retiredBytes += length(number);
    int mask = table.length - 1;
    int gap = (int) hash(number) & mask;
    while ((table[gap] & NUMBER_MASK) != number + 1) {
      gap = (gap + 1) & mask;
    }
    // Each id after the gap moves into it, unless that would put it before its own first slot.
    for (int slot = (gap + 1) & mask; table[slot] != 0; slot = (slot + 1) & mask) {
      int home = (int) hash((table[slot] & NUMBER_MASK) - 1);
      if (((slot - home) & mask) >= ((slot - gap) & mask)) {
        table[gap] = table[slot];
        gap = slot;
      }
    }
    table[gap] = 0;
  }

  public int byteCount() {
    return starts[size];
  }

  public int length(int number) {
    return starts[number + 1] - starts[number];
  }

  @Override
  public byte[] bytes(int number) {
    return pages[pageOf(number)];
  }

  @Override
  public int from(int number) {
    return inPage(starts[number]);
  }

  @Override
  public int to(int number) {
    return from(number) + length(number);
  }

  /**
   * Returns the numbers of some ids, or {@link #ABSENT}.
   *
   * <p>In a large catalogue each of an id's three reads misses the cache. In passes that do not
   * branch on what they find, the processor waits for all the ids at once.
   */
  public int[] find(Names other) {
    int[] numbers = new int[other.size()];
    int mask = table.length - 1;
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = table[(int) other.hash(i) & mask];
    }
    for (int i = 0; i < numbers.length; i++) {
      // The next slots are mostly in the same cache line.
      long hash = other.hash(i);
      int found = numbers[i];
      for (int slot = (int) hash; found != 0 && (found & ~NUMBER_MASK) != tag(hash); ) {
        found = table[++slot & mask];
      }
      numbers[i] = (found & NUMBER_MASK) - 1;
    }
    int[] early = new int[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      early[i] = starts[Math.max(0, numbers[i])];
    }
    for (int i = 0; i < numbers.length && size > 0; i++) {
      early[i] = pages[early[i] >> PAGE_BITS][inPage(early[i])];
    }
    for (int i = 0; i < numbers.length; i++) {
      byte[] bytes = other.bytes(i);
      int from = other.from(i);
      if (numbers[i] != ABSENT
          && (early[i] != bytes[from] || !isAt(numbers[i], bytes, from, other.to(i)))) {
        numbers[i] = find(other.hash(i), bytes, from, other.to(i));
      }
    }
    return numbers;
  }

  /** Returns an id's number, or {@link #ABSENT}. */
  public int find(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return find(Words.hash(bytes, 0, bytes.length), bytes, 0, bytes.length);
  }

  /** Returns an id's number, which is {@code size() - 1} afterwards if the id is new. */
  public int add(byte[] id) {
    return add(Words.hash(id, 0, id.length), id, 0, id.length);
  }

  public int add(Names other, int number) {
    return add(other.hash(number), other.bytes(number), other.from(number), other.to(number));
  }

  /** Returns the most bytes that an id takes in a JSON string. */
  public int escapedLength(int number) {
    return escapedLength(bytes(number), from(number), to(number));
  }

  static int escapedLength(byte[] page, int from, int to) {
    int length = 0;
    for (int i = from; i < to; i++) {
      int unit = page[i] & 0xff;
      if (unit >= 0x20 && unit < 0x7f) {
        length += unit == '"' || unit == '\\' ? 2 : 1;
      } else if (unit < 0x80 || unit >= 0xc0) {
        length += unit >= 0xf0 ? 12 : 6;
      }
    }
    return length;
  }

  /** Returns the ids' lengths: a byte for a short one, and two for a long one. */
  public byte[] lengths() {
    ByteArrayList lengths = new ByteArrayList(size);
    for (int number = 0; number < size; number++) {
      int length = length(number);
      if (length > Byte.MAX_VALUE) {
        lengths.add((byte) ~(length >> Byte.SIZE));
      }
      lengths.add((byte) length);
    }
    return lengths.toByteArray();
  }

  /** Seals all pages, and returns them. Those that have not changed are the same arrays again. */
  public List<byte[]> seal() {
    for (; size > 0 && sealed < pages.length; sealed++) {
      int next = Arrays.binarySearch(starts, 0, size, (sealed + 1) << PAGE_BITS);
      int end = to((next < 0 ? -next - 1 : next) - 1);
      StateWriter page = new StateWriter(end + Integer.BYTES);
      page.append(pages[sealed], 0, end);
      pages[sealed] = page.finish();
    }
    return size == 0 ? List.of() : List.of(pages);
  }

  public long heapBytes() {
    return 80
        + (pages.length - 1L) * PAGE_BYTES
        + pages[pages.length - 1].length
        + 4L * (starts.length + table.length);
  }

  private int pageOf(int number) {
    return starts[number] >> PAGE_BITS;
  }

  private void store(int start, byte[] source, int from, int to) {
    int page = start >> PAGE_BITS;
    int end = inPage(start) + to - from;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, page + 1);
      pages[page] = new byte[PAGE_BYTES + MAX_ID_BYTES];
    }
    if (page < sealed || end > pages[page].length) {
      pages[page] = Arrays.copyOf(pages[page], end + end / 4 + 64);
      sealed = Math.min(sealed, page);
    }
    System.arraycopy(source, from, pages[page], inPage(start), to - from);
  }

  private int find(long hash, byte[] source, int from, int to) {
    return (table[slot(hash, source, from, to)] & NUMBER_MASK) - 1;
  }

  private int add(long hash, byte[] source, int from, int to) {
    int slot = slot(hash, source, from, to);
    if (table[slot] != 0) {
      return (table[slot] & NUMBER_MASK) - 1;
    }
    int end = byteCount() + to - from;

    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, size + size / 4 + 17);
    }
    store(byteCount(), source, from, to);
    starts[++size] = end;
    table[slot] = tag(hash) | size;
    if (size > table.length - table.length / 4) {
      table = indexed(table.length * 2);
    }
    return size - 1;
  }

  private int slot(long hash, byte[] source, int from, int to) {
    int mask = table.length - 1;
    int tag = tag(hash);
    int slot = (int) hash & mask;
    for (; table[slot] != 0; slot = (slot + 1) & mask) {
      int number = (table[slot] & NUMBER_MASK) - 1;
      if ((table[slot] & ~NUMBER_MASK) == tag && isAt(number, source, from, to)) {
        break;
      }
    }
    return slot;
  }

  private boolean isAt(int number, byte[] source, int from, int to) {
    return length(number) == to - from
        && Words.equal(bytes(number), from(number), source, from, to - from);
  }

  private int[] indexed(int capacity) {
    int[] slots = new int[capacity];
    for (int number = retired.nextClearBit(0);
        number < size;
        number = retired.nextClearBit(number + 1)) {
      long hash = hash(number);
      int slot = (int) hash & (capacity - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (capacity - 1);
      }
      slots[slot] = tag(hash) | (number + 1);
    }
    return slots;
  }

  private static int tableSize(int count) {
    return Integer.highestOneBit(count + count / 3 + 8) * 2;
  }

  private static int tag(long hash) {
    return (int) (hash >>> 32) & ~NUMBER_MASK;
  }

  private static int inPage(int offset) {
    return offset & (PAGE_BYTES - 1);
  }
}
