package spbm.lab.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.routing.settings.Setting;
import spbm.system.harness.Release;

/** The release's scenarios and studies open. It is in this package to read a study unrun. */
class ReleasedFilesTest {
  @Test
  void everyScenarioOpens() throws IOException {
    assertThat(shipped("scenarios")).isNotEmpty().allSatisfy(Scenario::read);
  }

  @Test
  void everyStudyOpens() throws IOException {
    StudyFile.Options whole =
        new StudyFile.Options(false, 0, null, List.of(), List.of(), List.of());
    assertThat(shipped("studies"))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(StudyFile.read(file, whole).experiments()).isNotEmpty());
  }

  @Test
  void everyScenarioKeyIsStillKnown() throws Exception {
    List<String> known = ScenarioKeys.ALL.stream().map(Setting::key).toList();
    try (URLClassLoader release = Release.classes()) {
      List<?> keys =
          (List<?>) release.loadClass("spbm.lab.scenario.Keys").getField("ALL").get(null);
      assertThat(keys).isNotEmpty();
      for (Object key : keys) {
        assertThat(known).contains((String) key.getClass().getMethod("key").invoke(key));
      }
    }
  }

  private static List<Path> shipped(String kind) throws IOException {
    try (Stream<Path> files = Files.list(Release.dist().resolve("share/conf").resolve(kind))) {
      return files.toList();
    }
  }
}
