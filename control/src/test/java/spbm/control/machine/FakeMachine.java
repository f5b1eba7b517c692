package spbm.control.machine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A Raspberry Pi in good order, whose answers a test can change. Other commands succeed silently.
 */
public final class FakeMachine implements Machine {
  private final Map<String, Output> outputs = new HashMap<>();
  private final Map<String, String> files = new TreeMap<>();
  private final List<String> commands = new ArrayList<>();

  public FakeMachine() {
    answer(
        "iw dev wlan0 info",
        "Interface wlan0\n\tssid spbm\n\ttype IBSS\n\twiphy 3\n\tchannel 1 (2412 MHz), width: 20 MHz (no HT), center1: 2412 MHz\n");
    answer("iw dev wlan0 link", "Joined IBSS 02:5b:68:f7:ac:fe (on wlan0)\n\tSSID: spbm\n");
    answer(
        "iw phy#3 info",
        "\tSupported interface modes:\n\t\t * IBSS\n\t\t * managed\n\t\t * mesh point\n");
    answer("iw dev wlan0 get power_save", "Power save: off\n");
    answer(
        "ip address show dev wlan0",
        "3: wlan0: <BROADCAST,MULTICAST,UP,LOWER_UP> mtu 1500\n    inet 10.1.2.3/8 scope global wlan0\n");
    answer(
        "ip -o link show dev wlan0",
        "3: wlan0: <BROADCAST> mtu 1500 \\    link/ether b8:27:eb:0a:00:ff brd ff:ff:ff:ff:ff:ff\n");
    answer("nmcli -t -f DEVICE,STATE device", "eth0:connected\nwlan0:unmanaged\n");
    answer(
        "zcat /proc/config.gz",
        """
        CONFIG_NF_TABLES_INET=y
        CONFIG_NF_TABLES_NETDEV=y
        CONFIG_NETFILTER_EGRESS=y
        CONFIG_NFT_FWD_NETDEV=m
        CONFIG_NFT_DUP_NETDEV=m
        CONFIG_NET_SCH_INGRESS=m
        CONFIG_NET_CLS_U32=m
        CONFIG_NET_ACT_MIRRED=m
        """);
    file("/dev/net/tun", "");
    file("/proc/sys/kernel/osrelease", "6.1.0-rpi7-rpi-v8");
    file("/sys/class/rfkill/rfkill0/name", "hci0").file("/sys/class/rfkill/rfkill0/soft", "1");
    file("/sys/class/rfkill/rfkill1/name", "phy3");
  }

  public FakeMachine answer(String command, String text) {
    outputs.put(command, new Output(0, text));
    return this;
  }

  public FakeMachine fail(String command, int exitCode, String text) {
    outputs.put(command, new Output(exitCode, text));
    return this;
  }

  public FakeMachine without(String path) {
    files.remove(path);
    return this;
  }

  public FakeMachine file(String path, String text) {
    files.put(path, text);
    return this;
  }

  public FakeMachine driver(String name) {
    return file(
        "/sys/class/net/wlan0/device/uevent",
        "DEVTYPE=usb_interface\nDRIVER=" + name + "\nTYPE=0/0/0");
  }

  /** The commands that were run, other than those that only ask. */
  public List<String> changes() {
    return commands.stream()
        .filter(each -> !each.matches(".* (info|link|dump|show dev .*|get mesh_param .*)"))
        .toList();
  }

  @Override
  public Output run(String... words) {
    commands.add(String.join(" ", words));
    return outputs.getOrDefault(String.join(" ", words), new Output(0, ""));
  }

  @Override
  public String read(String path) {
    return files.getOrDefault(path, "");
  }

  @Override
  public List<String> list(String folder) {
    return files.keySet().stream()
        .filter(path -> path.startsWith(folder + "/"))
        .map(path -> path.substring(folder.length() + 1).split("/")[0])
        .distinct()
        .toList();
  }
}
