package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.Topology;
import spbm.system.harness.Browser;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The simulator's replay page, in a browser that has no network. */
@SystemTest
class ReplayTest {
  @Test
  void itTellsAPacketsFateAndKeepsAFileNameAsText(@TempDir Path folder) throws IOException {
    Needs.programs("chromium", "chromedriver");
    Path scenario =
        Files.writeString(
            folder.resolve("<!--<script>.toml"),
            """
            protocol = "flood"
            duration = 10
            nodes.positions = [[0, 0], [200, 0], [400, 0], [900, 0]]
            traffic = { senders = [0], receivers = [2, 3], start = 2, stop = 7 }
            """);
    Path page = folder.resolve("replay.html");
    Commands.check(
        DistPrograms.path("spbm-lab"), "simulate", scenario.toString(), "--replay=" + page);

    try (Testbed testbed = Testbed.create(Topology.chain(1));
        Browser browser = new Browser(testbed.node(0), 1200, 800)) {
      browser.open(page.toUri() + "#packet=3");
      Wait.untilAsserted(
          () ->
              assertThat(browser.text("body"))
                  .contains("<!--<script>.toml: flood", "Packet 3, sent by node 0")
                  .contains("reached 1 of 2 members through 1 relay. No path: 3."));
      assertThat(browser.errors()).isEmpty();
    }
  }
}
