package spbm.routing.link;

import static spbm.routing.testing.TestMesh.GROUP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.routing.geo.Area;
import spbm.routing.node.Protocol;
import spbm.routing.node.Timers;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.sealing.Sealer;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The Jazzer target for the link layer and every protocol. An input is a script for one node of a
 * small live mesh: a byte that picks the protocol and whether there is a key, and then steps of
 * {@code | action | argument | length | bytes |}. Nothing may throw, and nothing may cause a storm.
 */
public final class FrameFuzzer {
  private static final int FRAME = 0;
  private static final int BODY = 1;
  private static final int MESSAGE = 2;
  private static final int SEALED_CONTENT = 3;
  private static final int WAIT = 4;
  private static final int SEND = 5;
  private static final int MOVE = 6;
  private static final int UNICAST_FAILS = 7;

  private static final int KEYED = 0x80;
  private static final int UNICAST = 0x80;
  private static final long FIRST_ID = 0x0200_0000_0001L;
  private static final long MAX_NANOS = 20 * Timers.SECOND;
  private static final int MAX_FRAMES = 50_000;
  private static final MeshKey KEY = MeshKey.parse("01".repeat(32));

  private final Protocol protocol;
  private final TestMesh mesh;
  private final Station victim;
  private int frames;

  private FrameFuzzer(int choice) {
    protocol = Protocols.ALL.get((choice & ~KEYED) % Protocols.ALL.size());
    mesh = new TestMesh(protocol, 1);
    if ((choice & KEYED) != 0) {
      mesh.sealed(KEY);
    }
    mesh.add(100, 100);
    victim = mesh.add(300, 100).join(GROUP);
    mesh.add(510, 100).join(GROUP);
    mesh.add(410, 260);
    mesh.tap(frame -> countFrame());
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Reader script = new Reader().wrap(input, 0, input.length);
    FrameFuzzer run = new FrameFuzzer(script.u8());
    while (script.remaining() >= 3) {
      int action = script.u8() % 8;
      int argument = script.u8();
      int length = Math.min(script.u8(), script.remaining());
      script.skip(length);
      run.step(
          action, argument, Arrays.copyOfRange(input, script.offset() - length, script.offset()));
    }
    run.mesh.run(0.5);
    run.victim.node().memberTable();
    run.victim.node().warnings();
  }

  /** Writes a first corpus into a folder: each kind of frame that each protocol really sends. */
  public static void main(String[] arguments) throws IOException {
    for (int choice = 0; choice < Protocols.ALL.size(); choice++) {
      int number = 0;
      for (byte[] seed : seeds(choice)) {
        Files.write(Path.of(arguments[0], "seed-" + choice + "-" + number++), seed);
      }
    }
    Files.write(Path.of(arguments[0], "seed-keyed"), keyedSeed());
  }

  private void step(int action, int argument, byte[] bytes) {
    long from = FIRST_ID + argument % 8;
    boolean broadcast = (argument & UNICAST) == 0;
    Writer data = new Writer().bytes(bytes, 0, bytes.length);
    switch (action) {
      case FRAME -> victim.inject(from, broadcast, bytes);
      case BODY -> victim.inject(from, broadcast, envelope(data));
      case MESSAGE -> victim.inject(from, broadcast, envelope(withHeader(from, bytes)));
      case SEALED_CONTENT -> victim.inject(from, broadcast, seal(from, broadcast, bytes));
      case WAIT -> mesh.run(mesh.nowNanos() < MAX_NANOS ? argument * argument / 20_000.0 : 0);
      case SEND -> mesh.stations().get(argument % 4).send(GROUP, 4 + argument / 4 * 30);
      case MOVE -> victim.moveTo(argument % 16 * 70, argument / 16 * 20);
      case UNICAST_FAILS -> {
        byte[] frame = envelope(data);
        victim.node().onUnicastFailed(mesh.nowNanos(), from, frame, 0, frame.length);
      }
      default -> throw new IllegalArgumentException("no action " + action);
    }
  }

  private void countFrame() {
    if (++frames > MAX_FRAMES) {
      throw new AssertionError("a storm under " + protocol.name());
    }
  }

  private static byte[] envelope(Writer body) {
    return new Writer().u8(Envelope.VERSION_1).u16(body.length()).bytes(body).toBytes();
  }

  /** The first byte is the type. A right header lets every mutation reach the protocol. */
  private Writer withHeader(long from, byte[] bytes) {
    Reader in = new Reader().wrap(bytes, 0, bytes.length);
    Writer body = new Writer();
    Area area = victim.node().node().area();
    long position = area.position(100 + 100 * (from - FIRST_ID), 100);
    Frame.writeHeader(body, protocol.id(), in.u8(), area.fingerprint(), position);
    return body.bytes(bytes, in.offset(), in.remaining());
  }

  /** What a member that lies could send: flags, session and stamp of its choice, rightly sealed. */
  private byte[] seal(long from, boolean broadcast, byte[] bytes) {
    Reader in = new Reader().wrap(bytes, 0, bytes.length);
    int flags = in.u8();
    long session = in.u48();
    long stamp = in.u48();
    Writer content = new Writer().bytes(bytes, in.offset(), in.remaining());
    Writer frame = new Writer();
    long to = broadcast ? NodeId.BROADCAST : victim.id();
    new Sealer(from, List.of(KEY), new JdkAead()).seal(frame, flags, session, stamp, to, content);
    return frame.toBytes();
  }

  /** One script for each type and length of frame, and one with all of them. */
  static List<byte[]> seeds(int choice) {
    Map<Integer, byte[]> kinds = new TreeMap<>();
    for (TestMesh.Transmission frame : record(choice, 60)) {
      byte[] body = Arrays.copyOfRange(frame.bytes(), Envelope.BYTES, frame.bytes().length);
      if (body.length < 256) {
        kinds.putIfAbsent(Bytes.u8(body, 1) << 8 | body.length, encode(BODY, frame, body));
      }
    }
    List<byte[]> seeds = new ArrayList<>();
    Writer all = new Writer().u8(choice).u8(SEND).u16(0).u8(WAIT).u8(200).u8(0);
    for (byte[] step : kinds.values()) {
      seeds.add(new Writer().u8(choice).bytes(step, 0, step.length).toBytes());
      all.bytes(step, 0, step.length);
    }
    seeds.add(all.toBytes());
    return seeds;
  }

  private static byte[] keyedSeed() {
    Writer script = new Writer().u8(KEYED).u8(WAIT).u8(200).u8(0);
    Writer content = new Writer();
    for (TestMesh.Transmission frame : record(KEYED, 3)) {
      byte[] bytes = frame.bytes();
      new Sealer(0, List.of(KEY), new JdkAead())
          .open(frame.from().id(), frame.to(), bytes, 0, bytes.length, content);
      Writer forged =
          new Writer().u8(bytes[0]).bytes(bytes, Envelope.SESSION_AT, 12).bytes(content);
      if (script.length() < 700 && forged.length() < 256) {
        byte[] step = encode(SEALED_CONTENT, frame, forged.toBytes());
        script.bytes(step, 0, step.length);
      }
    }
    return script.toBytes();
  }

  private static List<TestMesh.Transmission> record(int choice, int seconds) {
    FrameFuzzer run = new FrameFuzzer(choice);
    List<TestMesh.Transmission> frames = new ArrayList<>();
    run.mesh.tap(frames::add);
    for (int second = 0; second < seconds; second++) {
      run.mesh.stations().get(0).send(GROUP, 4);
      run.mesh.run(1);
      if (second == seconds / 2) {
        run.mesh.stations().get(2).cut(run.victim);
      } else if (second == seconds * 3 / 4) {
        run.mesh.stations().get(2).kill();
      }
    }
    return frames;
  }

  private static byte[] encode(int action, TestMesh.Transmission frame, byte[] bytes) {
    // A node refuses frames in its own name, so the victim's come from a fifth node.
    int sender = frame.from().id() == FIRST_ID + 1 ? 4 : (int) (frame.from().id() - FIRST_ID);
    Writer step =
        new Writer().u8(action).u8(frame.to() == NodeId.BROADCAST ? sender : sender | UNICAST);
    return step.u8(bytes.length).bytes(bytes, 0, bytes.length).toBytes();
  }
}
