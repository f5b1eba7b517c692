package spbm.control.radio;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spbm.control.machine.Machine;

/** What {@code iw} and the kernel tell of one interface. Each call asks anew. */
public record WifiInterface(Machine machine, String name) {
  private static final String MAC = "((?:\\p{XDigit}{2}:){5}\\p{XDigit}{2})";

  /** The kernel remembers a cell for half a minute after its last beacon. */
  private static final int FRESH_MILLIS = 5000;

  /** Empty if the kernel does not say. */
  public String driver() {
    return new Machine.Output(0, machine.read("/sys/class/net/" + name + "/device/uevent"))
        .find("^DRIVER=(\\S+)")
        .orElse("");
  }

  public Adapter adapter() {
    return Adapter.of(driver());
  }

  public Machine.Output info() {
    return iw("info");
  }

  /** The BSSID of the ad-hoc cell that it has joined. */
  public Optional<String> cell() {
    return iw("link").find("^Joined IBSS " + MAC);
  }

  /** Cells whose beacons it hears with its own network's name and channel, but is not in. */
  public List<String> otherCells() {
    Machine.Output info = info();
    Optional<String> ssid = info.find("^\\s*ssid (.+)$");
    Optional<String> megahertz = megahertz(info);
    Optional<String> own = cell();
    if (ssid.isEmpty() || own.isEmpty()) {
      return List.of();
    }
    return sections(iw("scan", "dump"), "BSS ")
        .filter(bss -> bss.find("^\\s*capability:.*\\b(IBSS)\\b").isPresent())
        .filter(bss -> bss.find("^\\s*SSID: (.+)$").equals(ssid))
        .filter(bss -> bss.find("^\\s*freq: (\\d+)").equals(megahertz))
        .filter(bss -> number(bss, "last seen: (\\d{1,9}) ms ago").orElse(0) <= FRESH_MILLIS)
        .flatMap(bss -> bss.find("^BSS " + MAC).stream())
        .filter(bssid -> !bssid.equals(own.get()))
        .toList();
  }

  /** What it tells of each neighbour that it knows. */
  public List<Machine.Output> stations() {
    return sections(iw("station", "dump"), "Station ").toList();
  }

  public Optional<Integer> meshParameter(String parameter) {
    return number(iw("get", "mesh_param", parameter), "^(\\d{1,9})");
  }

  static Optional<String> megahertz(Machine.Output info) {
    return info.find("^\\s*channel \\d+ \\((\\d+)");
  }

  /** The parts of an output that each start with a line that starts so. */
  static Stream<Machine.Output> sections(Machine.Output output, String start) {
    return Arrays.stream(output.text().split("(?m)^(?=" + Pattern.quote(start) + ")"))
        .filter(text -> output.succeeded() && text.startsWith(start))
        .map(text -> new Machine.Output(0, text));
  }

  private static Optional<Integer> number(Machine.Output output, String regex) {
    return output.find(regex).map(Integer::valueOf);
  }

  private Machine.Output iw(String... words) {
    return machine.run(
        Stream.concat(Stream.of("iw", "dev", name), Stream.of(words)).toArray(String[]::new));
  }
}
