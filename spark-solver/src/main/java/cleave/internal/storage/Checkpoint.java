package cleave.internal.storage;

import cleave.core.InputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The saved state of one solve. Format version 1, big-endian: the bytes {@code CLEAVECP}, the
 * version (int), the problem's fingerprint and the iteration (longs), the number of vectors (int),
 * each vector as its length (int) and its doubles, and the CRC-32 of all that (long).
 */
public final class Checkpoint {
  private static final long MAGIC = 0x434c454156454350L;
  private static final int VERSION = 1;
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** Writing takes at most about one part in this many of the solve's time. */
  private static final int TIME_SHARE = 20;

  /** A point of a solve: a few vectors that the driver holds. */
  public record State(long iteration, List<double[]> vectors) {}

  private final Location file;
  private final long fingerprint;
  private long nextWrite = System.nanoTime();

  /** The file {@code name.checkpoint} in the directory, for the problem with this fingerprint. */
  public Checkpoint(String directory, String name, long fingerprint) {
    this.file = locate(directory, name);
    this.fingerprint = fingerprint;
    AtomicFile.checkWritable(file, true);
  }

  /** Whether the directory has a checkpoint of this name, of whatever problem. */
  public static boolean exists(String directory, String name) {
    Location file = locate(directory, name);
    try {
      return file.exists();
    } catch (IOException e) {
      throw file.failure("read", e);
    }
  }

  private static Location locate(String directory, String name) {
    return Location.of(directory).resolve(name + ".checkpoint");
  }

  /** Whether it is time to write again. The clock decides only this, never a result. */
  public boolean due() {
    return System.nanoTime() - nextWrite >= 0;
  }

  /** Replaces the file, whole or not at all. */
  public void write(State state) {
    write(state, System.nanoTime());
  }

  /** The same as the last step of a save that began at this time, all of which delays the next. */
  public void write(State state, long start) {
    AtomicFile.write(file, true, out -> encode(state, out));
    long now = System.nanoTime();
    nextWrite = now + Math.max(INTERVAL_NANOS, TIME_SHARE * (now - start));
  }

  private void encode(State state, OutputStream target) throws IOException {
    CRC32 sum = new CRC32();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(target, sum));
    out.writeLong(MAGIC);
    out.writeInt(VERSION);
    out.writeLong(fingerprint);
    out.writeLong(state.iteration());
    out.writeInt(state.vectors().size());
    for (double[] vector : state.vectors()) {
      out.writeInt(vector.length);
      for (double value : vector) {
        out.writeDouble(value);
      }
    }
    out.writeLong(sum.getValue());
    out.flush();
  }

  /** The saved state, or nothing if there is no file. A torn or foreign file is refused. */
  public Optional<State> read() {
    try {
      return file.exists() ? Optional.of(decode()) : Optional.empty();
    } catch (EOFException e) {
      throw refuse("is torn: it ends early");
    } catch (IOException e) {
      throw file.failure("read", e);
    }
  }

  /** The vectors of a file that must be there, and be of this iteration. */
  public List<double[]> require(long iteration) {
    return read()
        .filter(state -> state.iteration() == iteration)
        .orElseThrow(() -> refuse("is missing, or older than the others of its solve"))
        .vectors();
  }

  private State decode() throws IOException {
    CRC32 sum = new CRC32();
    long size = file.size();
    try (DataInputStream in =
        new DataInputStream(new CheckedInputStream(new BufferedInputStream(file.open(0)), sum))) {
      if (in.readLong() != MAGIC) {
        throw refuse("is not a Cleave checkpoint");
      }
      int version = in.readInt();
      if (version != VERSION) {
        throw refuse("has format version " + version + ", and this release reads " + VERSION);
      }
      long owner = in.readLong();
      long iteration = in.readLong();
      List<double[]> vectors = new ArrayList<>();
      for (int count = in.readInt(); count > 0; count--) {
        int length = in.readInt();
        if (length < 0 || 8L * length > size) {
          throw refuse("is torn: a vector is longer than the file");
        }
        double[] vector = new double[length];
        for (int i = 0; i < length; i++) {
          vector[i] = in.readDouble();
        }
        vectors.add(vector);
      }
      if (sum.getValue() != in.readLong() || in.read() >= 0) {
        throw refuse("is torn: its checksum does not match");
      }
      if (owner != fingerprint) {
        throw refuse("belongs to another problem: the data or the model differs");
      }
      return new State(iteration, vectors);
    }
  }

  private InputException refuse(String reason) {
    return new InputException(
        "the checkpoint " + file + " " + reason + "; delete it or use another directory");
  }
}
