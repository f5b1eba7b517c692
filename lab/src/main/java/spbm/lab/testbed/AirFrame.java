package spbm.lab.testbed;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.NodeId;

/** One Ethernet frame, header included. */
public record AirFrame(byte[] bytes) {
  /** The EtherType that daemons use unless told otherwise. */
  public static final int MESH_ETHER_TYPE = 0x88b5;

  private static final int HEADER_BYTES = 14;

  /** A frame of the mesh's EtherType between two MAC addresses. */
  public static AirFrame of(long source, long destination, byte[] payload) {
    byte[] bytes = new byte[HEADER_BYTES + payload.length];
    Bytes.put(bytes, 0, 6, destination);
    Bytes.put(bytes, 6, 6, source);
    Bytes.put(bytes, 12, 2, MESH_ETHER_TYPE);
    System.arraycopy(payload, 0, bytes, HEADER_BYTES, payload.length);
    return new AirFrame(bytes);
  }

  public long destination() {
    return Bytes.u48(bytes, 0);
  }

  public long source() {
    return Bytes.u48(bytes, 6);
  }

  /** The number of the testbed node whose address is the source. */
  public int sender() {
    return TestbedNode.numberOf(source());
  }

  public boolean isBroadcast() {
    return destination() == NodeId.BROADCAST;
  }

  public int etherType() {
    return Bytes.u16(bytes, 12);
  }

  public boolean isMesh() {
    return etherType() == MESH_ETHER_TYPE;
  }

  public byte[] payload() {
    return Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length);
  }

  public boolean contains(String text) {
    return new String(bytes, StandardCharsets.ISO_8859_1).contains(text);
  }

  @Override
  public String toString() {
    return "%s > %s type %04x, %d bytes"
        .formatted(
            NodeId.format(source()), NodeId.format(destination()), etherType(), bytes.length);
  }
}
