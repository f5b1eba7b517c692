package spbm.routing.stack;

import java.util.function.BiConsumer;
import spbm.routing.geo.Position;
import spbm.routing.link.Link;
import spbm.routing.node.Counter;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.LinkType;
import spbm.routing.node.LongMap;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Neighbour;
import spbm.routing.node.Router;
import spbm.routing.settings.Settings;
import spbm.routing.survey.Surveys;
import spbm.routing.wire.Bundle;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/**
 * The way in: it screens frames, opens bundles, and hands each message to the Router or to the
 * node's own services. Messages that did not get through come back the same way.
 */
final class Reception {
  final Mismatches mismatches = new Mismatches();
  BiConsumer<Frame, DataPacket> dataObserver = (unusedFrame, unusedPacket) -> {};

  private final NodeState state;
  private final int protocolId;
  private final Router router;
  private final Surveys surveys;
  private final LongMap<Boolean> denied = new LongMap<>();
  private final boolean filtersByRange;
  private final Frame whole = new Frame();
  private final Frame part = new Frame();
  private final DataPacket packet = new DataPacket();

  Reception(NodeState state, int protocolId, Router router, Surveys surveys) {
    this.state = state;
    this.protocolId = protocolId;
    this.router = router;
    this.surveys = surveys;
    Settings settings = state.settings();
    filtersByRange = settings.get(MeshSettings.TESTBED_FILTER);
    settings.get(MeshSettings.TESTBED_DENY).forEach(mac -> denied.put(NodeId.parse(mac), true));
  }

  void onFrame(long from, boolean broadcast, byte[] bytes, int offset, int length) {
    long mac = LinkAddress.mac(from);
    if (denied.get(mac) != null) {
      state.count(Counter.SUPPRESSED_TESTBED);
    } else if (isOwn(mac)) {
      state.count(LinkCounter.DROP_OWN_ADDRESS);
      if (isOwnOnlyOn(LinkAddress.link(from), mac)) {
        state.twins.onOwnAddressHeard(mac);
      }
    } else if (mac == NodeId.BROADCAST) {
      state.count(Counter.DROP_MALFORMED);
    } else {
      state.linkTo(from).onFrame(mac, broadcast, bytes, offset, length);
    }
  }

  void onBody(long sender, boolean broadcast, byte[] bytes, int offset, int length) {
    if (!whole.wrap(sender, broadcast, state.area().fingerprint(), bytes, offset, length)) {
      state.count(Counter.DROP_MALFORMED);
    } else if (outOfVirtualRange(whole)) {
      state.count(Counter.SUPPRESSED_TESTBED);
    } else if (whole.protocol() != protocolId) {
      state.count(Counter.DROP_OTHER_PROTOCOL);
      mismatches.otherProtocol(state.nowNanos(), LinkAddress.mac(sender), whole.protocol());
    } else if (whole.type() != Bundle.TYPE) {
      dispatch(whole);
    } else {
      do {
        if (!part.wrapNextPart(whole)) {
          state.count(Counter.DROP_MALFORMED);
          return;
        }
        dispatch(part);
      } while (whole.message().remaining() > 0);
    }
  }

  void onUnicastFailed(long to, byte[] bytes, int offset, int length) {
    router.onLinkFailed(to);
    if (!state.wrapOwn(whole, bytes, offset, length)) {
      return;
    }
    if (whole.type() != Bundle.TYPE) {
      handBack(to, whole);
    } else {
      while (part.wrapNextPart(whole)) {
        handBack(to, part);
      }
    }
  }

  private boolean isOwn(long mac) {
    for (Link link : state.links) {
      if (link.mac() == mac) {
        return true;
      }
    }
    return false;
  }

  /** Two of this node's interfaces may hear each other, and a frame of one is then no twin's. */
  private boolean isOwnOnlyOn(int link, long mac) {
    for (int other = 0; other < state.links.length; other++) {
      if (other != link && state.linkMac(other) == mac && state.linkStatus(other).hasCarrier()) {
        return false;
      }
    }
    return true;
  }

  private boolean outOfVirtualRange(Frame frame) {
    int link = LinkAddress.link(frame.sender());
    // A first interface that is wired may well stand for a radio on the desk.
    return filtersByRange
        && (link == 0 || state.linkStatus(link).type() != LinkType.WIRED)
        && frame.position() != Position.NONE
        && state.position != Position.NONE
        && state.area().distanceMetres(frame.position(), state.position)
            > state.area().rangeMetres();
  }

  private void dispatch(Frame frame) {
    if (frame.omitsPosition()) {
      Neighbour known = state.neighbours().get(frame.sender());
      frame.assumePosition(known == null ? Position.NONE : known.position());
    }
    state.flows.setSender(frame.sender());
    if (frame.foreignArea()) {
      state.count(Counter.FRAMES_OTHER_AREA);
      mismatches.otherArea(state.nowNanos(), LinkAddress.mac(frame.sender()));
    }
    if (frame.type() == Tracer.ANSWER) {
      state.tracer.onAnswer(frame);
    } else if (frame.type() == Surveys.TYPE) {
      surveys.onFrame(frame);
    } else if (frame.type() != Frame.DATA) {
      state.neighbours().heard(frame);
      router.onControl(frame);
    } else if (!frame.readData(packet)) {
      state.count(Counter.DROP_MALFORMED);
    } else {
      state.neighbours().heard(frame);
      dataObserver.accept(frame, packet);
      if (state.unicast != null && packet.ip().isUnicast()) {
        state.unicast.inspect(packet.ip());
      }
      router.onData(frame, packet);
    }
  }

  private void handBack(long to, Frame message) {
    if (message.type() == Surveys.TYPE) {
      surveys.onFailed(message);
    }
    if (message.type() < Frame.FIRST_NODE_TYPE && state.readOwnData(message, packet)) {
      router.onDataFailed(to, packet);
    }
  }
}
