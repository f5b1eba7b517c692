package spbm.control.doctor;

import java.util.regex.Pattern;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** Whether anything takes unicast beyond this node's neighbours. */
final class UnicastCheck {
  /** A socket on the UDP port of Babel, OLSR, OLSRv2 or batmand, as /proc lists it. */
  private static final Pattern ROUTER_PORT =
      Pattern.compile("(?m)^ *\\d+: \\w+:(1A28|02BA|010D|10D1) ");

  private UnicastCheck() {}

  static Finding examine(Machine machine, Fields config) {
    boolean otherRouter =
        ROUTER_PORT
            .matcher(machine.read("/proc/net/udp") + "\n" + machine.read("/proc/net/udp6"))
            .find();
    if (config.flag("unicast.carry")) {
      return otherRouter
          ? Finding.note(
              "unicast",
              "the mesh carries unicast, and another routing daemon runs too",
              "keep that daemon off the radio, or set unicast.carry = false")
          : Finding.ok("unicast", "the mesh carries unicast");
    }
    return otherRouter
        ? Finding.ok("unicast", "another routing daemon runs")
        : Finding.note(
            "unicast",
            "unicast ends at the first hop, so ssh, DDS and uftp fail beyond it",
            config.text("protocol").equals("spbm")
                ? "set unicast.carry = true on every node"
                : "run babeld beside spbmd on every node");
  }
}
