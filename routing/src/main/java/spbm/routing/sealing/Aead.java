package spbm.routing.sealing;

import spbm.routing.wire.Writer;

/**
 * ChaCha20-Poly1305 as RFC 8439 defines it, from whichever library is at hand. Every implementation
 * gives the same bytes. One instance serves one thread.
 */
public interface Aead {
  int KEY_BYTES = 32;
  int NONCE_BYTES = 12;
  int TAG_BYTES = 16;

  /** One word for {@code status}. */
  String name();

  /** Appends the encrypted text and its tag to {@code out}. */
  void seal(byte[] key, byte[] nonce, byte[] associated, Writer plain, Writer out);

  /**
   * Whether the bytes, which end with their tag, are authentic. If so, {@code out} holds the plain
   * text and nothing else.
   */
  boolean open(
      byte[] key, byte[] nonce, byte[] associated, byte[] sealed, int at, int length, Writer out);
}
