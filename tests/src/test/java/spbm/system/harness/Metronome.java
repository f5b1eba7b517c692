package spbm.system.harness;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Paces a workload. A beat that comes late does not put off the next, so the rate holds. */
public final class Metronome {
  private final long periodNanos;
  private long nextNanos = System.nanoTime();

  public Metronome(Duration period) {
    periodNanos = period.toNanos();
  }

  public void awaitBeat() {
    nextNanos += periodNanos;
    while (nextNanos - System.nanoTime() > 0) {
      LockSupport.parkNanos(nextNanos - System.nanoTime());
    }
  }
}
