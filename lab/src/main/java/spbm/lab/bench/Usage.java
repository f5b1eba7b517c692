package spbm.lab.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import jnr.ffi.LibraryLoader;
import jnr.ffi.Memory;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;
import jnr.ffi.annotations.Out;
import spbm.common.FailureException;
import spbm.routing.node.Timers;

/** What another process has used so far. */
final class Usage {
  private static final Clocks CLOCKS =
      LibraryLoader.create(Clocks.class).map("read", "clock_gettime").load("c");

  /** Public, because jnr-ffi implements it from a class loader of its own. */
  public interface Clocks {
    int read(int clock, @Out Pointer secondsAndNanos);
  }

  private Usage() {}

  /** All threads, living and ended, in user space and in the kernel. /proc counts only ticks. */
  static long cpuNanos(Process process) {
    int clock = ~(int) process.pid() << 3 | 2; // As clock_getcpuclockid(3) makes it.
    Runtime runtime = Runtime.getRuntime(CLOCKS);
    Pointer time = Memory.allocateDirect(runtime, 2 * runtime.longSize());
    if (CLOCKS.read(clock, time) != 0) {
      throw ended(process);
    }
    return time.getNativeLong(0) * Timers.SECOND + time.getNativeLong(runtime.longSize());
  }

  /** The most that was ever resident, shared pages included, in units of 2^20 bytes. */
  static double peakResidentMegabytes(Process process) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/" + process.pid() + "/status"))) {
      String line =
          lines
              .filter(each -> each.startsWith("VmHWM:"))
              .findFirst()
              .orElseThrow(() -> ended(process));
      return Long.parseLong(line.replaceAll("\\D", "")) / 1024.0;
    } catch (IOException e) {
      throw ended(process);
    }
  }

  private static FailureException ended(Process process) {
    return new FailureException("process " + process.pid() + " ended while it was being measured");
  }
}
