package spbm.routing.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private static final Setting<Double> WAIT = Setting.seconds("link.wait", 2, "");
  private static final Setting<Integer> HOPS = Setting.integer("mesh.hops", 8, 1, 255, "");
  private static final Setting<String> MODE = Setting.choice("mode", "a", List.of("a", "b"), "");
  private static final Setting<List<String>> NAMES = Setting.list("names", Setting::readText, "");

  private final Settings defaults = Settings.defaults(List.of(WAIT, HOPS, MODE, NAMES));

  @Test
  void aChangeLeavesTheOriginalAlone() {
    Settings changed = defaults.with("link.wait", 0.25, "here");
    assertThat(changed.nanos(WAIT)).isEqualTo(250_000_000);
    assertThat(changed.isSet(WAIT)).isTrue();
    assertThat(defaults.get(WAIT)).isEqualTo(2);
    assertThat(defaults.isSet(WAIT)).isFalse();
  }

  @Test
  void letterCaseAndTheFormOfAValueDoNotMatter() {
    assertThat(defaults.with("MODE", " B", "here").get(MODE)).isEqualTo("b");
    assertThat(defaults.with("mesh.hops", 3.0, "here").get(HOPS)).isEqualTo(3);
    assertThat(defaults.with("names", "one", "here").get(NAMES)).containsExactly("one");
  }

  @ParameterizedTest
  @CsvSource({"mesh.hopps,mesh.hops", "wait,link.wait", "mesh.wait,link.wait"})
  void anUnknownKeyNamesThePlaceAndTheNearestKey(String typed, String meant) {
    assertThatThrownBy(() -> defaults.with(typed, 1, "a.toml:3"))
        .isInstanceOf(SettingsException.class)
        .hasMessage("a.toml:3: unknown key '%s'; did you mean '%s'?", typed, meant);
  }

  @Test
  void aNumberInQuotesIsCalledThat() {
    assertThatThrownBy(() -> defaults.with("mesh.hops", "4", "a.toml:3"))
        .hasMessageEndingWith("from 1 to 255 without quotes, not '4'");
  }

  @Test
  void aWrongValueSaysWhatWasExpectedInOneLine() {
    for (Object wrong : List.of(0, 256, 1.5, Double.NaN, 1L << 32 | 1, "4\n", true)) {
      assertThatThrownBy(() -> defaults.with("mesh.hops", wrong, "--set"))
          .hasMessageStartingWith("--set: mesh.hops: expected a whole number from 1 to 255, not ")
          .hasMessageNotContaining("\n");
    }
  }
}
