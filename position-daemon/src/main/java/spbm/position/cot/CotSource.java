package spbm.position.cot;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.position.feed.StateLog;
import spbm.position.fix.Fix;
import spbm.position.fix.Source;

/** The place of the TAK device beside this node, from the reports that it sends to its team. */
public final class CotSource implements Source {
  /** TAK devices that stand still report about twice a minute, and a datagram may be lost. */
  public static final double USUAL_HOLD_SECONDS = 90;

  /** The kernel asks three times, a second apart. */
  private static final long ARP_NANOS = 3_500_000_000L;

  private static final long LOOK_EVERY_NANOS = 100_000_000;
  private static final long PATIENCE_NANOS = 60_000_000_000L;
  private static final int MAX_WAITING = 256;

  private record Waiting(CotReport report, long sinceNanos) {}

  private final CotSocket socket;
  private final @Nullable String wanted;
  private final Supplier<List<String>> meshInterfaces;
  private final DeviceChoice choice;
  private final StateLog log;

  /** The last report of each sender that has yet to answer ARP. */
  private final Map<InetAddress, Waiting> waiting = new HashMap<>();

  private final long startNanos = System.nanoTime();
  private long lookedNanos = startNanos;
  private boolean following;

  /**
   * @param wanted the callsign or uid to follow; null for any
   * @param meshInterfaces gives the names of the mesh's own interfaces
   */
  public CotSource(
      String address,
      @Nullable String wanted,
      double holdSeconds,
      Supplier<List<String>> meshInterfaces,
      StateLog log) {
    this.wanted = wanted;
    this.meshInterfaces = meshInterfaces;
    this.log = log;
    choice = new DeviceChoice(Math.round(holdSeconds * 1e9), log);
    socket = new CotSocket(address, log);
    log.say("listening for Cursor on Target on " + socket);
  }

  /** Only spbmd knows which interfaces are the mesh's. */
  @Override
  public boolean waitsForSpbmd() {
    return true;
  }

  @Override
  public boolean repeatsEpochs() {
    return false;
  }

  @Override
  public void follow(Consumer<Fix> fixes) {
    drain(fixes, () -> {});
  }

  @Override
  public void drain(Consumer<Fix> fixes, Runnable paused) {
    DatagramPacket packet = new DatagramPacket(new byte[CotReport.MAX_BYTES + 1], 0);
    try {
      while (true) {
        List<String> mesh = meshInterfaces.get();
        CotReport report = socket.receive(packet) ? read(packet) : null;
        if (report != null) {
          accept(report, packet.getAddress(), mesh, fixes);
        }
        if (System.nanoTime() - lookedNanos > LOOK_EVERY_NANOS) {
          lookAgain(mesh, fixes);
        }
        paused.run();
      }
    } catch (IOException e) {
      throw new FailureException("cannot receive on " + socket + ": " + Errors.reason(e), e);
    }
  }

  private @Nullable CotReport read(DatagramPacket packet) {
    try {
      CotReport report = CotReport.parse(packet.getData(), packet.getLength());
      boolean other =
          report != null
              && wanted != null
              && !wanted.equalsIgnoreCase(report.callsign())
              && !wanted.equals(report.uid());
      return other ? null : report;
    } catch (IOException e) {
      log.enter(
          "damaged",
          "seen",
          () ->
              "ignored a datagram from %s, and will ignore others like it in silence: %s"
                  .formatted(packet.getAddress().getHostAddress(), Errors.reason(e)));
      return null;
    }
  }

  private void accept(CotReport report, InetAddress sender, List<String> mesh, Consumer<Fix> fixes)
      throws IOException {
    boolean onLan = LocalHosts.askFor(sender, mesh);
    if (LocalHosts.isBeside(sender, mesh)) {
      waiting.remove(sender);
      take(report, sender, fixes);
    } else if (onLan && waiting.size() < MAX_WAITING) {
      waiting.put(sender, new Waiting(report, System.nanoTime()));
    } else {
      noteDistant(sender);
    }
  }

  private void lookAgain(List<String> mesh, Consumer<Fix> fixes) throws IOException {
    lookedNanos = System.nanoTime();
    for (Map.Entry<InetAddress, Waiting> each : Map.copyOf(waiting).entrySet()) {
      if (LocalHosts.isBeside(each.getKey(), mesh)) {
        waiting.remove(each.getKey());
        take(each.getValue().report, each.getKey(), fixes);
      } else if (lookedNanos - each.getValue().sinceNanos > ARP_NANOS) {
        waiting.remove(each.getKey());
        noteDistant(each.getKey());
      }
    }
    if (!following && lookedNanos - startNanos > PATIENCE_NANOS) {
      log.enter(
          "device",
          "no TAK device%s beside this node reports to %s; check its network and its outputs"
              .formatted(wanted == null ? "" : " called '" + wanted + "'", socket));
    }
  }

  private void take(CotReport report, InetAddress sender, Consumer<Fix> fixes) {
    if (choice.takes(report, sender, System.nanoTime())) {
      following = true;
      fixes.accept(report.fix());
    }
  }

  private void noteDistant(InetAddress sender) {
    log.enter(
        "distant",
        "seen",
        () ->
            "ignoring reports from hosts that are not on this node's LAN, such as "
                + sender.getHostAddress());
  }
}
