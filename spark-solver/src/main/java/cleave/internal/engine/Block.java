package cleave.internal.engine;

import cleave.internal.device.CpuDevice;
import cleave.internal.device.CpuVector;
import cleave.internal.device.Device;
import cleave.internal.device.DeviceMatrix;
import cleave.internal.device.DeviceVector;
import cleave.internal.device.InterceptMatrix;
import cleave.internal.device.VectorOps;
import cleave.internal.matrix.HostMatrix;
import cleave.internal.matrix.Submatrix;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block while an engine holds it: its rows on a device, and the state that steps keep on it. */
public final class Block implements AutoCloseable {
  private final BlockInfo info;
  private final BlockData data;
  private final Map<Class<?>, Object> states = new HashMap<>();
  private Device device;
  private VectorOps ops;
  private Layout layout = Layout.PLAIN;
  private HostMatrix stored;
  private @Nullable DeviceMatrix uploaded;
  private @Nullable DeviceMatrix presented;

  /** Reads on the host, and of matrices that are closed. */
  private double otherReads;

  /** A state that must be told when its block goes. */
  public interface Running {
    void stop();
  }

  public Block(BlockInfo info, BlockData data, Device device) {
    this.info = info;
    this.data = data;
    this.device = device;
    this.ops = device.over(info.rows());
    this.stored = data.matrix();
  }

  public BlockInfo info() {
    return info;
  }

  public BlockData data() {
    return data;
  }

  public Device device() {
    return device;
  }

  public int rows() {
    return info.rows();
  }

  /** Operations on whole row-length vectors. */
  public VectorOps ops() {
    return ops;
  }

  /** A new row-length vector of zeros. */
  public DeviceVector vector() {
    return device.vector(rows());
  }

  /** The rows under the current layout. */
  public DeviceMatrix matrix() {
    if (uploaded == null) {
      uploaded = device.matrix(stored);
    }
    if (presented == null) {
      presented = present(device, uploaded);
    }
    return presented;
  }

  /** The same rows on another device, such as one that does not round them, for one read. */
  public DeviceMatrix matrixOn(Device other) {
    return present(other, other.matrix(stored()));
  }

  /** Corrects a product y = Ax on the rows that the layout blanks, and returns it. */
  public double[] withBlankedRows(double[] x, double[] y) {
    BitSet blanked = layout.blanked().get(info.index());
    if (blanked != null) {
      CpuDevice cpu = CpuDevice.best();
      CpuVector whole = cpu.vector(rows());
      present(cpu, cpu.matrix(layout.apply(original()))).multiply(x, whole);
      blanked.stream().forEach(i -> y[i] = whole.values()[i]);
    }
    return y;
  }

  private DeviceMatrix present(Device owner, DeviceMatrix entries) {
    double[] centre = layout.centre();
    return centre == null ? entries : new InterceptMatrix(owner, entries, centre);
  }

  /** The entries under the current layout, before its implicit centring, for one read. */
  public HostMatrix stored() {
    otherReads++;
    return stored;
  }

  /** The same, for a look that may read none of them; the caller counts what it does read. */
  public HostMatrix uncounted() {
    return stored;
  }

  /** A copy of some of those columns, which counts as their share of a read. */
  public HostMatrix stored(int[] columns) {
    otherReads += columns.length / (double) stored.columns();
    return stored.select(columns);
  }

  /** A copy of some rows of some columns, which counts as the rows' share of a read. */
  public HostMatrix stored(int[] rows, int[] columns) {
    otherReads += rows.length / (double) rows();
    return Submatrix.of(stored, rows, columns);
  }

  /** The entries as the user gave them, for one read. */
  public HostMatrix original() {
    otherReads++;
    return data.matrix();
  }

  /** Counts reads that the block cannot see. */
  public void addReads(double reads) {
    otherReads += reads;
  }

  /** How often steps have read the entries. Packing and uploading them does not count. */
  public double reads() {
    return otherReads + (uploaded == null ? 0 : uploaded.reads());
  }

  /** Whether {@link #matrix} is centred and has an intercept. */
  public boolean centred() {
    return layout.centre() != null;
  }

  public void configure(Layout next) {
    if (!next.storesAs(layout)) {
      if (uploaded != null) {
        otherReads = reads();
        uploaded.close();
        uploaded = null;
      }
      BitSet blanked = next.blanked().get(info.index());
      stored =
          blanked == null ? next.apply(data.matrix()) : next.apply(data.matrix()).blank(blanked);
    }
    presented = null;
    layout = next;
  }

  /** Continues on another device, without the state that steps kept on this one. */
  void moveTo(Device next) {
    close();
    device = next;
    ops = next.over(rows());
    otherReads = reads();
    uploaded = null;
    presented = null;
  }

  /** The columns of {@link #matrix} that are not all zeros. */
  public BitSet touchedColumns() {
    BitSet touched = stored.touchedColumns();
    double[] centre = layout.centre();
    if (centre != null) {
      IntStream.range(0, centre.length).filter(j -> centre[j] != 0).forEach(touched::set);
      touched.set(centre.length);
    }
    return touched;
  }

  /** The state of this type, if an earlier step left one and it was not lost. */
  public <T> Optional<T> find(Class<T> type) {
    return Optional.ofNullable(states.get(type)).map(type::cast);
  }

  /** The state of this type, which an earlier step must have left. */
  public <T> T get(Class<T> type) {
    return type.cast(Objects.requireNonNull(states.get(type), "a step ran before its set-up"));
  }

  /** The state of this type, made now if there is none. */
  public <T> T ensure(Class<T> type, Function<Block, T> create) {
    return find(type).orElseGet(() -> put(type, create.apply(this)));
  }

  /** Keeps a state for later steps. Its vectors are freed with the device. */
  public <T> T put(Class<T> type, T state) {
    states.put(type, state);
    return state;
  }

  /** Drops a state that holds no vectors of the device. */
  public void remove(Class<?> type) {
    states.remove(type);
  }

  @Override
  public void close() {
    states.values().stream()
        .filter(Running.class::isInstance)
        .forEach(state -> ((Running) state).stop());
    states.clear();
    device.close();
  }
}
