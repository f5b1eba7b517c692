package spbm.routing.geo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaTest {
  private final Area area = new Area(1000, 250, List.of());

  @ParameterizedTest
  @CsvSource({"1000,250,3", "16000,250,7", "100,250,1", "1000000,1,15"})
  void theSmallestSquareFitsInTheRange(double size, double range, int levels) {
    assertThat(new Area(size, range, List.of()).levels()).isEqualTo(levels);
  }

  @Test
  void metresBecomeCoordinatesInsideTheAreaOnly() {
    assertThat(Position.format(area.position(500, 1000))).isEqualTo("8000 ffff");
    assertThat(area.distanceMetres(area.position(0, 0), area.position(375, 500))).isEqualTo(625);
    assertThat(area.position(-1, 0)).isEqualTo(Position.NONE);
    assertThat(area.position(0, 1001)).isEqualTo(Position.NONE);
    assertThat(area.position(Double.NaN, 0)).isEqualTo(Position.NONE);
  }

  @Test
  void theFingerprintTellsAreasApart() {
    assertThat(
            Stream.of(
                    area,
                    new Area(2000, 250, List.of()),
                    new Area(1000, 200, List.of()),
                    new Area(1000, 250, List.of(49.0, 8.0)),
                    new Area(1000, 250, List.of(8.0, 49.0)))
                .map(Area::fingerprint))
        .doesNotHaveDuplicates();
  }
}
