package spbm.routing.sealing;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import spbm.routing.wire.Writer;

/** The JDK's cipher. It runs anywhere, but is slow and allocates for every frame. */
public final class JdkAead implements Aead {
  private static final String ALGORITHM = "ChaCha20-Poly1305";

  private final Cipher sealing = newCipher();
  private final Cipher opening = newCipher();
  private final byte[] lastOpenedNonce = new byte[NONCE_BYTES];

  @Override
  public String name() {
    return "jdk";
  }

  @Override
  public void seal(byte[] key, byte[] nonce, byte[] associated, Writer plain, Writer out) {
    int at = out.reserve(plain.length() + TAG_BYTES);
    try {
      sealing.init(Cipher.ENCRYPT_MODE, secret(key), new IvParameterSpec(nonce));
      sealing.updateAAD(associated);
      sealing.doFinal(plain.array(), 0, plain.length(), out.array(), at);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("could not seal a frame", e);
    }
  }

  @Override
  public boolean open(
      byte[] key, byte[] nonce, byte[] associated, byte[] sealed, int at, int length, Writer out) {
    out.clear().reserve(length - TAG_BYTES);
    try {
      forgetNonceIfRepeated(key, nonce);
      opening.init(Cipher.DECRYPT_MODE, secret(key), new IvParameterSpec(nonce));
      opening.updateAAD(associated);
      opening.doFinal(sealed, at, length, out.array(), 0);
      return true;
    } catch (AEADBadTagException e) {
      return false;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("could not open a frame", e);
    }
  }

  /** Java 17 refuses one nonce twice in a row even to decrypt, and the air chooses the nonces. */
  private void forgetNonceIfRepeated(byte[] key, byte[] nonce) throws GeneralSecurityException {
    if (Arrays.equals(lastOpenedNonce, nonce)) {
      lastOpenedNonce[0] ^= 1;
      opening.init(Cipher.DECRYPT_MODE, secret(key), new IvParameterSpec(lastOpenedNonce));
    }
    System.arraycopy(nonce, 0, lastOpenedNonce, 0, NONCE_BYTES);
  }

  private static SecretKey secret(byte[] key) {
    return new SecretKeySpec(key, "ChaCha20");
  }

  private static Cipher newCipher() {
    try {
      return Cipher.getInstance(ALGORITHM);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime lacks " + ALGORITHM, e);
    }
  }
}
