package spbm.routing.sealing;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import spbm.routing.wire.Bytes;

/** The secret that the members of a mesh share. It never shows in text. */
public final class MeshKey {
  public static final int BYTES = 32;

  /** One to seal with, and one more that neighbours may use while the mesh changes its key. */
  public static final int MAX_AT_ONCE = 2;

  private static final String HMAC = "HmacSHA256";

  private final SecretKey secret;

  private MeshKey(byte[] bytes) {
    secret = new SecretKeySpec(bytes, HMAC);
  }

  /** Reads 64 hexadecimal digits, in either case. */
  public static MeshKey parse(String text) {
    if (!text.matches("\\p{XDigit}{" + 2 * BYTES + "}")) {
      throw new IllegalArgumentException("a key is " + 2 * BYTES + " hexadecimal digits");
    }
    return new MeshKey(HexFormat.of().parseHex(text));
  }

  public static MeshKey random(RandomGenerator random) {
    byte[] bytes = new byte[BYTES];
    random.nextBytes(bytes);
    return new MeshKey(bytes);
  }

  /** The byte that names this key on the air. Two keys may share it. */
  public int id() {
    return Bytes.u8(derive(newMac(), "spbm key id", 0), 0);
  }

  Mac newMac() {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(secret);
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime lacks " + HMAC, e);
    }
  }

  static byte[] derive(Mac mac, String label, long node) {
    byte[] nodeBytes = new byte[6];
    Bytes.put(nodeBytes, 0, 6, node);
    mac.update(label.getBytes(StandardCharsets.US_ASCII));
    return mac.doFinal(nodeBytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MeshKey key && secret.equals(key.secret);
  }

  @Override
  public int hashCode() {
    return id();
  }

  @Override
  public String toString() {
    return String.format("key %02x", id());
  }
}
