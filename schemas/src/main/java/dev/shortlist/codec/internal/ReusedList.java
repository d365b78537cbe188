package dev.shortlist.codec.internal;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable list that goes into many decisions, and so keeps its Avro bytes from the first. */
public final class ReusedList<T> extends AbstractList<T> implements RandomAccess {
  private final T[] elements;
  private volatile byte @Nullable [] avro;

  /** Takes the array as its own. */
  public ReusedList(T[] elements) {
    this.elements = elements;
  }

  @Override
  public T get(int index) {
    return elements[index];
  }

  @Override
  public int size() {
    return elements.length;
  }

  @Override
  public Object[] toArray() {
    return Arrays.copyOf(elements, elements.length, Object[].class);
  }

  public byte @Nullable [] avro() {
    return avro;
  }

  public void keep(byte[] encoded) {
    avro = encoded;
  }
}
