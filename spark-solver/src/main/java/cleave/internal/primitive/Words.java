package cleave.internal.primitive;

import java.io.Serializable;
import java.util.Arrays;

/** A growing list of longs. */
public final class Words implements Serializable {
  private static final long serialVersionUID = 1L;

  private long[] words = new long[16];
  private int size;

  public int size() {
    return size;
  }

  public long get(int at) {
    return words[at];
  }

  public void add(long word) {
    extend(1)[size - 1] = word;
  }

  public void addNumber(double number) {
    add(Double.doubleToLongBits(number));
  }

  public void add(long[] source, int from, int length) {
    System.arraycopy(source, from, extend(length), size - length, length);
  }

  /** Makes the list longer, and returns its array for the caller to fill the new words. */
  public long[] extend(int more) {
    if (size + more > words.length) {
      words = Arrays.copyOf(words, Math.max(size + more, 2 * size));
    }
    size += more;
    return words;
  }

  /** Sets a word, or adds the next one. */
  public void set(int at, long word) {
    extend(at == size ? 1 : 0)[at] = word;
  }

  /** Adds to a word, or to the next one, which starts as 0. */
  public void increase(int at, long amount) {
    set(at, amount + (at == size ? 0 : words[at]));
  }

  public long[] toArray() {
    return Arrays.copyOf(words, size);
  }

  /** The words so far, after which the list is empty. */
  public long[] drain() {
    long[] all = toArray();
    size = 0;
    return all;
  }
}
