package spbm.system;

import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

@SystemTest
class OpenMixedLinksTest extends MixedLinksTests {
  @Override
  Mesh.Builder configure(Mesh.Builder builder) {
    return builder;
  }
}
