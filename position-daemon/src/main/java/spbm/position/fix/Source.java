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

  /** A recording is held back until spbmd can take its first fix. */
  default boolean isRecording() {
    return false;
  }
}
