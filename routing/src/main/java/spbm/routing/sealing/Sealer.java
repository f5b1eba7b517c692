package spbm.routing.sealing;

import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import spbm.routing.node.LongMap;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Writer;

/**
 * ChaCha20-Poly1305 (RFC 8439) over frames, for one set of mesh keys. Each sender has a key of its
 * own, derived from the mesh key, so nonces of different nodes cannot clash and a frame cannot be
 * passed off as another node's. The clear header and the destination are authenticated too.
 */
public final class Sealer {
  private static final String ALGORITHM = "ChaCha20-Poly1305";
  private static final int NONCE_BYTES = 12;
  private static final int MAX_CACHED_SENDERS = 1024;

  private final List<SenderKeys> keys = new ArrayList<>();
  private final SecretKey ownKey;
  private final Cipher sealing = newCipher();
  private final Cipher opening = newCipher();
  private final byte[] lastOpenedNonce = new byte[NONCE_BYTES];
  private final byte[] associated = new byte[Envelope.SEALED_HEADER_BYTES + 6];

  private static final class SenderKeys {
    final LongMap<SecretKey> proven = new LongMap<>();
    final Mac mac;
    final byte id;

    SenderKeys(MeshKey key) {
      mac = key.newMac();
      id = (byte) key.id();
    }

    SecretKey of(long sender) {
      SecretKey key = proven.get(sender);
      return key != null
          ? key
          : new SecretKeySpec(MeshKey.derive(mac, "spbm sender key", sender), "ChaCha20");
    }

    void remember(long sender, SecretKey key) {
      if (proven.size() > MAX_CACHED_SENDERS) {
        proven.clear();
      }
      proven.put(sender, key);
    }
  }

  /** The first key seals; all of them open. */
  public Sealer(long ownId, List<MeshKey> meshKeys) {
    meshKeys.forEach(key -> keys.add(new SenderKeys(key)));
    ownKey = keys.get(0).of(ownId);
  }

  /** Writes a whole sealed frame. */
  public void seal(Writer frame, int flags, long session, long stamp, long to, Writer content) {
    int sealedBytes = content.length() + Envelope.TAG_BYTES;
    frame.clear().u8(Envelope.VERSION_1 | Envelope.SEALED | flags);
    frame.u16(Envelope.SEALED_HEADER_BYTES - Envelope.BYTES + sealedBytes);
    frame.u8(keys.get(0).id).u48(session).u48(stamp);
    int at = frame.reserve(sealedBytes);
    try {
      begin(sealing, Cipher.ENCRYPT_MODE, ownKey, frame.array(), 0, to);
      sealing.doFinal(content.array(), 0, content.length(), frame.array(), at);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("could not seal a frame", e);
    }
  }

  public boolean hasKeyFor(byte[] frame, int offset) {
    for (int i = 0; i < keys.size(); i++) {
      if (keys.get(i).id == frame[offset + Envelope.KEY_AT]) {
        return true;
      }
    }
    return false;
  }

  /** Whether the frame is authentic. If so, {@code content} holds what was sealed. */
  public boolean open(long from, long to, byte[] frame, int offset, int length, Writer content) {
    for (int i = 0; i < keys.size(); i++) {
      SenderKeys candidate = keys.get(i);
      if (candidate.id == frame[offset + Envelope.KEY_AT]) {
        SecretKey key = candidate.of(from);
        if (decrypt(key, to, frame, offset, length, content)) {
          candidate.remember(from, key);
          return true;
        }
      }
    }
    return false;
  }

  private boolean decrypt(
      SecretKey key, long to, byte[] frame, int offset, int length, Writer content) {
    int sealedBytes = length - Envelope.SEALED_HEADER_BYTES;
    content.clear().reserve(sealedBytes - Envelope.TAG_BYTES);
    try {
      forgetNonceIfRepeated(key, frame, offset + Envelope.SESSION_AT);
      begin(opening, Cipher.DECRYPT_MODE, key, frame, offset, to);
      opening.doFinal(
          frame, offset + Envelope.SEALED_HEADER_BYTES, sealedBytes, content.array(), 0);
      return true;
    } catch (AEADBadTagException e) {
      return false;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("could not open a frame", e);
    }
  }

  /** Java 17 refuses one nonce twice in a row even to decrypt, and the air chooses the nonces. */
  private void forgetNonceIfRepeated(SecretKey key, byte[] frame, int at)
      throws GeneralSecurityException {
    if (Arrays.equals(lastOpenedNonce, 0, NONCE_BYTES, frame, at, at + NONCE_BYTES)) {
      lastOpenedNonce[0] ^= 1;
      opening.init(Cipher.DECRYPT_MODE, key, new IvParameterSpec(lastOpenedNonce));
    }
    System.arraycopy(frame, at, lastOpenedNonce, 0, NONCE_BYTES);
  }

  private void begin(Cipher cipher, int mode, SecretKey key, byte[] frame, int offset, long to)
      throws GeneralSecurityException {
    cipher.init(mode, key, new IvParameterSpec(frame, offset + Envelope.SESSION_AT, NONCE_BYTES));
    System.arraycopy(frame, offset, associated, 0, Envelope.SEALED_HEADER_BYTES);
    Bytes.put(associated, Envelope.SEALED_HEADER_BYTES, 6, to);
    cipher.updateAAD(associated);
  }

  private static Cipher newCipher() {
    try {
      return Cipher.getInstance(ALGORITHM);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime lacks " + ALGORITHM, e);
    }
  }
}
