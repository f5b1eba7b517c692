package spbm.routing.sealing;

import java.util.ArrayList;
import java.util.List;
import javax.crypto.Mac;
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
  private static final int MAX_CACHED_SENDERS = 1024;

  private final List<SenderKeys> keys = new ArrayList<>();
  private final Aead cipher;
  private final byte[] ownKey;
  private final byte[] nonce = new byte[Aead.NONCE_BYTES];
  private final byte[] associated = new byte[Envelope.SEALED_HEADER_BYTES + 6];

  private static final class SenderKeys {
    final LongMap<byte[]> proven = new LongMap<>();
    final Mac mac;
    final byte id;

    SenderKeys(MeshKey key) {
      mac = key.newMac();
      id = (byte) key.id();
    }

    byte[] of(long sender) {
      byte[] key = proven.get(sender);
      return key != null ? key : MeshKey.derive(mac, "spbm sender key", sender);
    }

    void remember(long sender, byte[] key) {
      if (proven.size() > MAX_CACHED_SENDERS) {
        proven.clear();
      }
      proven.put(sender, key);
    }
  }

  /** The first key seals; all of them open. */
  public Sealer(long ownId, List<MeshKey> meshKeys, Aead cipher) {
    this.cipher = cipher;
    meshKeys.forEach(key -> keys.add(new SenderKeys(key)));
    ownKey = keys.get(0).of(ownId);
  }

  /** Writes a whole sealed frame. */
  public void seal(Writer frame, int flags, long session, long stamp, long to, Writer content) {
    int sealedBytes = content.length() + Envelope.TAG_BYTES;
    frame.clear().u8(Envelope.VERSION_1 | Envelope.SEALED | flags);
    frame.u16(Envelope.SEALED_HEADER_BYTES - Envelope.BYTES + sealedBytes);
    frame.u8(keys.get(0).id).u48(session).u48(stamp);
    readHeader(frame.array(), 0, to);
    cipher.seal(ownKey, nonce, associated, content, frame);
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
    readHeader(frame, offset, to);
    int sealedAt = offset + Envelope.SEALED_HEADER_BYTES;
    int sealedBytes = length - Envelope.SEALED_HEADER_BYTES;
    for (int i = 0; i < keys.size(); i++) {
      SenderKeys candidate = keys.get(i);
      if (candidate.id == frame[offset + Envelope.KEY_AT]) {
        byte[] key = candidate.of(from);
        if (cipher.open(key, nonce, associated, frame, sealedAt, sealedBytes, content)) {
          candidate.remember(from, key);
          return true;
        }
      }
    }
    return false;
  }

  private void readHeader(byte[] frame, int offset, long to) {
    System.arraycopy(frame, offset + Envelope.SESSION_AT, nonce, 0, nonce.length);
    System.arraycopy(frame, offset, associated, 0, Envelope.SEALED_HEADER_BYTES);
    Bytes.put48(associated, Envelope.SEALED_HEADER_BYTES, to);
  }
}
