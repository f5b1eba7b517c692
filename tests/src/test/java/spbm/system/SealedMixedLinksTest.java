package spbm.system;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

@SystemTest
class SealedMixedLinksTest extends MixedLinksTests {
  @TempDir private static Path folder;

  @Override
  Mesh.Builder configure(Mesh.Builder builder) {
    return builder.set("security.key_file", KeyFiles.write(folder.resolve("keys"), KeyFiles.FIRST));
  }
}
