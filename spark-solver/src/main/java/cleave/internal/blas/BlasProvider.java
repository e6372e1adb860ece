package cleave.internal.blas;

import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds each library once, when first wanted, and logs why one is passed over. */
final class BlasProvider {
  private static final Logger LOG = LoggerFactory.getLogger(Blas.class);

  /** Below this a native library cannot repay the call. */
  private static final double TINY_WORK = 1e6;

  /** Below this, Java finishes before the bundled library has loaded. */
  private static final double SMALL_WORK = 1e9;

  private BlasProvider() {}

  static Blas forWork(double flops) {
    if (flops < TINY_WORK) {
      return Java.INSTANCE;
    }
    // The system's library cannot be told its thread count from Java. Unless the environment
    // holds it to one, several tasks would each start a thread per core.
    if (singleThreaded() && Installed.INSTANCE != null) {
      return Installed.INSTANCE;
    }
    if (flops < SMALL_WORK) {
      return Java.INSTANCE;
    }
    if (Bundled.INSTANCE != null) {
      return Bundled.INSTANCE;
    }
    return Installed.INSTANCE != null ? Installed.INSTANCE : Java.INSTANCE;
  }

  static boolean systemInstalled() {
    return Installed.INSTANCE != null;
  }

  private static boolean singleThreaded() {
    return Stream.of("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS")
        .anyMatch(name -> "1".equals(System.getenv(name)));
  }

  /** Linux's libblas.so.3 can be the reference implementation, which is no faster than Java. */
  private static boolean isReferenceBlas() {
    return isLoaded("/blas/libblas.so");
  }

  private static boolean isLoaded(String library) {
    try (Stream<String> maps =
        Files.lines(java.nio.file.Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
      return maps.anyMatch(line -> line.contains(library));
    } catch (IOException notLinux) {
      return false;
    }
  }

  private static final class Java {
    static final Blas INSTANCE =
        new NetlibBlas(JavaBLAS::getInstance, JavaLAPACK::getInstance, true);
  }

  private static final class Installed {
    static final @Nullable Blas INSTANCE = load();

    private static @Nullable Blas load() {
      try {
        NativeBLAS routines = NativeBLAS.getInstance();
        NativeLAPACK lapack = NativeLAPACK.getInstance();
        Blas blas = new NetlibBlas(() -> routines, () -> lapack, false);
        if (!isReferenceBlas()) {
          return blas;
        }
        LOG.info("Not using the system BLAS: it is the unoptimised reference library");
      } catch (RuntimeException | LinkageError e) {
        LOG.info("Not using the system BLAS: {}", e.toString());
      }
      return null;
    }
  }

  private static final class Bundled {
    static final @Nullable Blas INSTANCE = load();

    private static @Nullable Blas load() {
      // Two OpenBLAS libraries share one name. The bundled bindings would link to the system's,
      // which lacks LAPACKE, and end the JVM. Any use of netlib loads the system's, so look first.
      if (Installed.INSTANCE != null && isLoaded("/libopenblas")) {
        return null;
      }
      try {
        return new BundledBlas();
      } catch (RuntimeException | LinkageError e) {
        LOG.warn(
            "The bundled OpenBLAS did not load ({}). Without a system OpenBLAS, Gram matrices"
                + " and factors are computed in Java, about ten times slower.",
            e.toString());
        return null;
      }
    }
  }
}
