package spbm.position.fix;

import java.util.function.Consumer;

/** Where fixes come from. Making one checks all that can be checked without waiting. */
public interface Source {
  /** Reports fixes as they happen, for as long as there can be any. */
  void follow(Consumer<Fix> fixes) throws InterruptedException;

  /** Reports every fix up to the end, without waiting. Runs the second when input pauses. */
  void drain(Consumer<Fix> fixes, Runnable paused);

  /** Called several times a second, on another thread than {@link #follow}. */
  default void tick() {}

  /** Whether two fixes with one time are the same epoch, told twice. */
  default boolean repeatsEpochs() {
    return true;
  }

  /** Whether it starts only when spbmd answers, as a recording must to lose no fix. */
  default boolean waitsForSpbmd() {
    return false;
  }
}
