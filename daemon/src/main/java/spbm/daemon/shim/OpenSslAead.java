package spbm.daemon.shim;

import java.util.Objects;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;
import jnr.ffi.types.int64_t;
import jnr.ffi.types.uintptr_t;
import org.slf4j.LoggerFactory;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.routing.sealing.Aead;
import spbm.routing.sealing.JdkAead;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Writer;

/**
 * The cipher of the machine's OpenSSL, which has vector code for x86 and for both kinds of ARM.
 * Frames are worked on in native memory, so that no call allocates.
 */
public final class OpenSslAead implements Aead {
  private static final String LIBRARY_PROPERTY = "spbm.libcrypto";

  /** No clean-up at exit, which could free what the packet thread still uses. */
  private static final long INIT_NO_ATEXIT = 0x8_0000;

  /** No error texts, no tables of all algorithms and no settings file: a megabyte less. */
  private static final long INIT_LEAN = 0x01 | 0x10 | 0x20 | 0x80;

  private static final int GET_TAG = 0x10;
  private static final int SET_TAG = 0x11;
  private static final long NULL = 0;

  private static final int MAX_ASSOCIATED_BYTES = 80;
  private static final int KEY_AT = 0;
  private static final int NONCE_AT = KEY_AT + KEY_BYTES;
  private static final int COUNT_AT = NONCE_AT + NONCE_BYTES;
  private static final int ASSOCIATED_AT = COUNT_AT + Integer.BYTES;
  private static final int TEXT_AT = ASSOCIATED_AT + MAX_ASSOCIATED_BYTES;

  private final NativeMemory memory =
      NativeMemory.allocate(TEXT_AT + Envelope.MAX_FRAME_BYTES + TAG_BYTES);
  private final byte[] head = new byte[TEXT_AT];
  private final Libcrypto library;
  private final long context;

  /** Public, because jnr-ffi implements it from a class loader of its own. Success is 1. */
  public interface Libcrypto {
    int start(@int64_t long options, @uintptr_t long settings);

    @uintptr_t
    long algorithm();

    @uintptr_t
    long copy(@uintptr_t long algorithm);

    @uintptr_t
    long newContext();

    /** Not EVP_CipherInit_ex: on x86-64, jnr-ffi passes garbage for a sixth argument. */
    int encrypt(
        @uintptr_t long context,
        @uintptr_t long algorithm,
        @uintptr_t long engine,
        @uintptr_t long key,
        @uintptr_t long nonce);

    int decrypt(
        @uintptr_t long context,
        @uintptr_t long algorithm,
        @uintptr_t long engine,
        @uintptr_t long key,
        @uintptr_t long nonce);

    int update(
        @uintptr_t long context,
        @uintptr_t long out,
        @uintptr_t long count,
        @uintptr_t long in,
        int length);

    int finish(@uintptr_t long context, @uintptr_t long out, @uintptr_t long count);

    int control(@uintptr_t long context, int what, int length, @uintptr_t long tag);
  }

  /**
   * Binds the library of that name or path.
   *
   * @throws UnsatisfiedLinkError if there is none
   * @throws FailureException if it refuses this cipher
   */
  public OpenSslAead(String name) {
    library =
        LibraryLoader.create(Libcrypto.class)
            .option(LibraryOption.IgnoreError, true)
            .map("start", "OPENSSL_init_crypto")
            .map("algorithm", "EVP_chacha20_poly1305")
            .map("copy", "EVP_CIPHER_meth_dup")
            .map("newContext", "EVP_CIPHER_CTX_new")
            .map("encrypt", "EVP_EncryptInit_ex")
            .map("decrypt", "EVP_DecryptInit_ex")
            .map("update", "EVP_CipherUpdate")
            .map("finish", "EVP_CipherFinal_ex")
            .map("control", "EVP_CIPHER_CTX_ctrl")
            .failImmediately()
            .load(name);
    context = library.start(INIT_NO_ATEXIT | INIT_LEAN, NULL) == 1 ? library.newContext() : NULL;
    if (context == NULL || library.encrypt(context, algorithm(library), NULL, NULL, NULL) != 1) {
      throw new FailureException("it does not offer ChaCha20-Poly1305");
    }
  }

  /** This cipher, or else the JDK's, with a line in the log that says why. */
  public static Aead orElseJdk() {
    String name = System.getProperty(LIBRARY_PROPERTY, "libcrypto.so.3");
    try {
      return new OpenSslAead(name);
    } catch (LinkageError | FailureException e) {
      LoggerFactory.getLogger(OpenSslAead.class)
          .warn(
              "sealing with the JDK's slower cipher, since {} cannot be used ({}); install OpenSSL 3",
              name,
              Errors.reason(e).lines().findFirst().orElse(""));
      return new JdkAead();
    }
  }

  @Override
  public String name() {
    return "openssl";
  }

  @Override
  public void seal(byte[] key, byte[] nonce, byte[] associated, Writer plain, Writer out) {
    int length = plain.length();
    Objects.checkIndex(length, Envelope.MAX_FRAME_BYTES + 1);
    memory.put(TEXT_AT, plain.array(), 0, length);
    putHead(key, nonce, associated);
    require(library.encrypt(context, NULL, NULL, address(KEY_AT), address(NONCE_AT)));
    transform(associated.length, length);
    require(library.finish(context, address(TEXT_AT), address(COUNT_AT)));
    require(library.control(context, GET_TAG, TAG_BYTES, address(TEXT_AT + length)));
    int at = out.reserve(length + TAG_BYTES);
    memory.get(TEXT_AT, out.array(), at, length + TAG_BYTES);
  }

  @Override
  public boolean open(
      byte[] key, byte[] nonce, byte[] associated, byte[] sealed, int at, int length, Writer out) {
    int plainBytes = Objects.checkIndex(length - TAG_BYTES, Envelope.MAX_FRAME_BYTES + 1);
    memory.put(TEXT_AT, sealed, at, length);
    putHead(key, nonce, associated);
    require(library.decrypt(context, NULL, NULL, address(KEY_AT), address(NONCE_AT)));
    transform(associated.length, plainBytes);
    require(library.control(context, SET_TAG, TAG_BYTES, address(TEXT_AT + plainBytes)));
    if (library.finish(context, address(TEXT_AT), address(COUNT_AT)) != 1) {
      return false;
    }
    out.clear().reserve(plainBytes);
    memory.get(TEXT_AT, out.array(), 0, plainBytes);
    return true;
  }

  /**
   * OpenSSL 3 runs a copy of an algorithm directly, but the original through a provider, which
   * looks parameters up by name for every frame. A build without deprecated calls cannot copy.
   */
  private static long algorithm(Libcrypto library) {
    long original = library.algorithm();
    try {
      return library.copy(original);
    } catch (UnsatisfiedLinkError e) {
      return original;
    }
  }

  private void putHead(byte[] key, byte[] nonce, byte[] associated) {
    System.arraycopy(key, 0, head, KEY_AT, KEY_BYTES);
    System.arraycopy(nonce, 0, head, NONCE_AT, NONCE_BYTES);
    System.arraycopy(associated, 0, head, ASSOCIATED_AT, associated.length);
    memory.put(0, head, 0, head.length);
  }

  /** Encrypts or decrypts the text where it lies. */
  private void transform(int associatedBytes, int length) {
    long count = address(COUNT_AT);
    require(library.update(context, NULL, count, address(ASSOCIATED_AT), associatedBytes));
    require(library.update(context, address(TEXT_AT), count, address(TEXT_AT), length));
  }

  private long address(int at) {
    return memory.address + at;
  }

  private static void require(int result) {
    if (result != 1) {
      throw new IllegalStateException("OpenSSL refused a step of the cipher");
    }
  }
}
