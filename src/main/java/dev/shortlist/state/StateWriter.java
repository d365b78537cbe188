package dev.shortlist.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Writes what a {@link StateReader} reads back in the same order. */
public final class StateWriter {
  private static final int LARGE_BYTES = 1 << 15;

  private ByteBuffer buffer;
  private boolean measuring;
  private int measured;

  /** Starts with room for so many bytes, and grows as needed. */
  public StateWriter(int expectedBytes) {
    buffer = ByteBuffer.allocate(expectedBytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Returns what the content writes, finished. Large content is measured first, and never copied.
   */
  public static byte[] bytesOf(long expectedBytes, Consumer<StateWriter> content) {
    int bytes = Math.toIntExact(expectedBytes);
    if (bytes > LARGE_BYTES) {
      StateWriter ruler = new StateWriter(Long.BYTES);
      ruler.measuring = true;
      content.accept(ruler);
      bytes = ruler.measured + Integer.BYTES;
    }
    StateWriter out = new StateWriter(bytes);
    content.accept(out);
    return out.finish();
  }

  /** Writes one value. */
  public void writeBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
  }

  /** Writes one value. */
  public void writeInt(int value) {
    room(Integer.BYTES).putInt(value);
  }

  /** Writes one value. */
  public void writeLong(long value) {
    room(Long.BYTES).putLong(value);
  }

  /** Writes one value, bit for bit. */
  public void writeDouble(double value) {
    room(Double.BYTES).putDouble(value);
  }

  /** Writes a text as UTF-8. */
  public void writeString(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    writeBytes(bytes, bytes.length);
  }

  /** Writes the first {@code count} values. */
  public void writeBytes(byte[] values, int count) {
    writeInt(count);
    append(values, 0, count);
  }

  /** Writes bytes as they are, with no count before them. */
  public void append(byte[] values, int from, int count) {
    if (!skips(count)) {
      room(count).put(values, from, count);
    }
  }

  /** Writes the first {@code count} values. */
  public void writeInts(int[] values, int count) {
    writeInt(count);
    if (skips(count * Integer.BYTES)) {
      return;
    }
    room(count * Integer.BYTES).asIntBuffer().put(values, 0, count);
    buffer.position(buffer.position() + count * Integer.BYTES);
  }

  /** Writes all the values. */
  public void writeInts(int[] values) {
    writeInts(values, values.length);
  }

  /** Writes content behind its length, so that a reader can find its end without knowing it. */
  public void writeNested(Consumer<StateWriter> content) {
    writeInt(0);
    int start = buffer.position();
    content.accept(this);
    if (!measuring) {
      buffer.putInt(start - Integer.BYTES, buffer.position() - start);
    }
  }

  /** Writes all the values. */
  public void writeLongs(long[] values) {
    writeLongs(values, values.length);
  }

  /** Writes the first {@code count} values. */
  public void writeLongs(long[] values, int count) {
    writeInt(count);
    if (skips(count * Long.BYTES)) {
      return;
    }
    room(count * Long.BYTES).asLongBuffer().put(values, 0, count);
    buffer.position(buffer.position() + count * Long.BYTES);
  }

  /** Writes the first {@code count} values. */
  public void writeDoubles(double[] values, int count) {
    writeInt(count);
    if (skips(count * Double.BYTES)) {
      return;
    }
    room(count * Double.BYTES).asDoubleBuffer().put(values, 0, count);
    buffer.position(buffer.position() + count * Double.BYTES);
  }

  /** Returns how many bytes have been written. */
  public int size() {
    return buffer.position();
  }

  /** Appends the checksum and returns all the bytes. */
  public byte[] finish() {
    CRC32C checksum = new CRC32C();
    checksum.update(buffer.array(), 0, buffer.position());
    writeInt((int) checksum.getValue());
    return buffer.hasRemaining()
        ? Arrays.copyOf(buffer.array(), buffer.position())
        : buffer.array();
  }

  private boolean skips(int bytes) {
    if (measuring) {
      measured = Math.addExact(measured, bytes);
    }
    return measuring;
  }

  private ByteBuffer room(int bytes) {
    if (skips(bytes)) {
      return buffer.clear();
    }
    if (buffer.remaining() < bytes) {
      int used = buffer.position();
      int capacity = Math.addExact(Math.addExact(used, bytes), used / 2 + 64);
      buffer = ByteBuffer.wrap(Arrays.copyOf(buffer.array(), capacity));
      buffer.order(ByteOrder.LITTLE_ENDIAN).position(used);
    }
    return buffer;
  }
}
