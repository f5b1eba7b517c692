package spbm.system.unicast;

import java.util.List;
import java.util.stream.Stream;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.Namespace;
import spbm.system.harness.Needs;
import spbm.system.harness.Wait;

/** The commands that these tests run on a host. */
final class Programs {
  private Programs() {}

  static void awaitPing(Namespace from, String... arguments) {
    Needs.programs("ping");
    List<String> ping = with(List.of("ping", "-n", "-c", "1", "-W", "2"), arguments);
    Wait.until(ping + " is answered", () -> Commands.run(from.command(ping), "").exitCode() == 0);
  }

  static void broadcast(Namespace from, String device, String address, int port, String text) {
    Needs.programs("socat");
    String to = "udp4-datagram:%s:%d,broadcast,so-bindtodevice=%s".formatted(address, port, device);
    Commands.check(from.command(List.of("socat", "-u", "-", to)).command(), text);
  }

  static List<String> with(List<String> words, String... more) {
    return Stream.concat(words.stream(), Stream.of(more)).toList();
  }
}
