package spbm.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Release;
import spbm.system.harness.SystemTest;

/** A chain in which every hop is between this version and the last release. */
@SystemTest
class MixedReleasesTest {
  @Test
  void deliversBothWaysOnAnOpenMesh() {
    assertDeliversBothWays(Mesh.chain(4));
  }

  @Test
  void deliversBothWaysWithAKeyThatTheReleaseMade(@TempDir Path folder) {
    Path keys = folder.resolve("mesh.key");
    Commands.check(Release.program("spbmctl"), "keygen", keys.toString());
    assertDeliversBothWays(Mesh.chain(4).set("security.key_file", keys));
  }

  private static void assertDeliversBothWays(Mesh.Builder chain) {
    try (Mesh mesh = chain.released(1, 3).start()) {
      String releasedJars = Release.dist().resolve("lib").toString();
      assertThat(mesh.nodes())
          .map(node -> node.daemon().info().commandLine().orElseThrow().contains(releasedJars))
          .containsExactly(false, true, false, true);

      List<Flow> flows =
          List.of(
              mesh.flow(0, 1, 2, 3),
              mesh.flow(3, 0, 1, 2),
              mesh.flow(Mesh.freshIpv6Group(), 0, 3).padded(3000),
              mesh.flow(Mesh.freshIpv6Group(), 3, 0).padded(3000));
      flows.forEach(Flow::awaitRoute);
      flows.forEach(flow -> flow.assertDeliveredOnce(flow.send(20)));
    }
  }
}
