package spbm.control.radio;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.common.UsageException;

/**
 * The commands that put a Morse Micro radio into 802.11s. Only its maker's supplicant can choose a
 * channel below 1 GHz, and the country takes a reload of the driver, so users run them themselves.
 */
final class HalowScript {
  private record Channel(int operatingClass, int number) {}

  /** 2 MHz at 923 MHz. */
  private static final Channel WIDE = new Channel(69, 42);

  /** 1 MHz at 865.5 MHz. */
  private static final Channel NARROW = new Channel(66, 5);

  private static final Map<String, Channel> BY_COUNTRY =
      Map.of("US", WIDE, "CA", WIDE, "AU", WIDE, "NZ", WIDE, "EU", NARROW, "IN", NARROW);

  private HalowScript() {}

  static List<String> lines(String radio, String name, @Nullable String country, String address) {
    Channel channel = country == null ? null : BY_COUNTRY.get(country);
    if (channel == null) {
      throw new UsageException(
          radio
              + " is HaLow, whose channels differ by region; give --country US, CA, AU, NZ, EU or IN");
    }
    String script =
        """
        modprobe -r morse
        modprobe morse country=%2$s enable_ps=0
        cat > /run/spbm-%1$s.conf <<'END'
        country=%2$s
        max_peer_links=10
        mesh_max_inactivity=%6$s
        mesh_fwding=0
        network={
          ssid=%3$s
          mode=5
          key_mgmt=NONE
          country="%2$s"
          op_class=%4$s
          channel=%5$s
          s1g_prim_chwidth=0
          s1g_prim_1mhz_chan_index=0
          beacon_int=1000
          mesh_fwding=0
        }
        END
        udevadm settle
        wpa_supplicant_s1g -B -D nl80211 -i %1$s -c /run/spbm-%1$s.conf
        for _ in $(seq 30); do iw dev %1$s set mesh_param mesh_nolearn=1 && break; sleep 1; done
        """
            .formatted(
                radio,
                country,
                HexFormat.of().formatHex(name.getBytes(StandardCharsets.UTF_8)),
                channel.operatingClass,
                channel.number,
                Network.MESH_TIMEOUT_SECONDS);
    List<String> lines = new ArrayList<>(script.lines().toList());
    new Steps(radio).address(address).forEach(step -> lines.add(step.shellText()));
    return lines;
  }
}
