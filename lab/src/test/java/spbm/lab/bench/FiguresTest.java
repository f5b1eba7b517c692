package spbm.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FiguresTest {
  @Test
  void ratiosPairTheRoundsAndShowTheirSpread() {
    Figure figure =
        Figure.of("cpu", "us", List.of(2.0, 9.0, 4.0)).against("other", List.of(10.0, 10.0, 5.0));

    assertThat(BenchReport.table(List.of(figure)).replaceAll(" +", " "))
        .endsWith("cpu us 4 (2-9) other 10 (5-10) 0.8 (0.2-0.9)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {900, 39_000, 40_000, 333_000})
  void theSearchEndsJustBelowTheLimit(double limit) {
    assertThat(HighestRate.search(rate -> rate <= limit)).isBetween(limit / 1.06, limit);
  }

  @Test
  void theSearchEndsWhenNoRateHolds() {
    assertThat(HighestRate.search(rate -> false)).isZero();
  }
}
