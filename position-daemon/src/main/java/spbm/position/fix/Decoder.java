package spbm.position.fix;

/** Turns the bytes of one connection into fixes. */
public interface Decoder {
  void accept(byte[] bytes, int count);

  /** How many messages of its protocol it has seen, with a fix or without. */
  long messages();

  /** The sender has paused. */
  default void pause() {}

  /** The input has ended. */
  default void finish() {}
}
