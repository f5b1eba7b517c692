package spbm.routing.stack;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.flows.RateLimits;
import spbm.routing.link.LinkSettings;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Protocol;
import spbm.routing.protocols.amdlm.LocationRouter;
import spbm.routing.protocols.cbf.CbfRouter;
import spbm.routing.protocols.classic.ClassicRouter;
import spbm.routing.protocols.flood.FloodRouter;
import spbm.routing.protocols.maodv.MaodvRouter;
import spbm.routing.protocols.odmrp.OdmrpRouter;
import spbm.routing.protocols.spbm.SpbmRouter;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;

/** The protocols that users can choose. */
public final class Protocols {
  public static final List<Protocol> ALL =
      List.of(
          SpbmRouter.PROTOCOL,
          ClassicRouter.PROTOCOL,
          CbfRouter.BASIC,
          CbfRouter.AREA,
          CbfRouter.SELECT,
          OdmrpRouter.PROTOCOL,
          MaodvRouter.PROTOCOL,
          LocationRouter.AMDLM,
          LocationRouter.MDLM,
          FloodRouter.PROTOCOL);

  public static final Setting<String> PROTOCOL =
      Setting.choice(
          "protocol", "spbm", ALL.stream().map(Protocol::name).toList(), "the routing protocol");

  private Protocols() {}

  public static Protocol named(String name) {
    return ALL.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }

  /** Refuses the settings that a protocol cannot serve. */
  public static void check(Protocol protocol, Settings settings) {
    boolean unicast = settings.get(MeshSettings.UNICAST_CARRY);
    if (protocol.id() != SpbmRouter.PROTOCOL.id()
        && (unicast || !settings.get(MeshSettings.BROADCAST_PORTS).isEmpty())) {
      throw new SettingsException(
          "protocol "
              + protocol.name()
              + " carries multicast only; use spbm, or set "
              + (unicast ? "unicast.carry = false" : "broadcast.ports = []"));
    }
  }

  /** The papers' protocols know one radio, so they get a node's first interface alone. */
  public static boolean usesSeveralLinks(Protocol protocol) {
    return protocol.id() == SpbmRouter.PROTOCOL.id();
  }

  /** The name of a protocol number seen on the air. */
  public static String nameOf(int id) {
    return ALL.stream()
        .filter(each -> each.id() == id)
        .map(Protocol::name)
        .findFirst()
        .orElse("number " + id);
  }

  /** Every setting that a {@link MeshNode} reads, whichever protocol it runs. */
  public static List<Setting<?>> settings() {
    List<Setting<?>> settings = new ArrayList<>(List.of(PROTOCOL));
    settings.addAll(MeshSettings.ALL);
    settings.add(RateLimits.SETTING);
    settings.addAll(LinkSettings.ALL);
    ALL.forEach(protocol -> settings.addAll(protocol.settings()));
    return settings;
  }
}
