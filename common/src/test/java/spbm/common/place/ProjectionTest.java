package spbm.common.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionTest {
  @Test
  void putsTheOriginAThirdInAndGrowsEastwardAndNorthward() {
    Projection area = new Projection(new Place(0, 10), 65_536);
    assertThat(area.project(new Place(0, 10)).format(' ')).isEqualTo("5555 5555");
    // On the equator a hundredth of a degree is 1,113 m eastward and 1,106 m northward.
    assertThat(area.project(new Place(0.01, 10.01)))
        .isEqualTo(new Projection.Point(0x5555 + 1113, 0x5555 + 1106));
  }

  @ParameterizedTest
  @CsvSource({"0,10660,10675", "90,10660,10675", "180,5325,5340", "270,5325,5340"})
  void endsAtTheEdges(double azimuth, double insideMetres, double outsideMetres) {
    Projection area = new Projection(new Place(-41, 174), 16_000);
    assertThat(area.project(area.origin().go(azimuth, insideMetres))).isNotNull();
    assertThat(area.project(area.origin().go(azimuth, outsideMetres))).isNull();
    assertThat(area.project(new Place(41, -6))).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "49.5,8.5,16000",
    "80,15,16000",
    "-16.8,179.99,16000",
    "80,-179.99,500000",
    "-90,0,16000"
  })
  void keepsDistancesWithinATenthOfAPercent(double latitude, double longitude, double size) {
    Projection area = new Projection(new Place(latitude, longitude), size);
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      Place a = anywhere(area, random);
      Place b = anywhere(area, random);
      Projection.Point from = area.project(a);
      Projection.Point to = area.project(b);
      double units = a.metresTo(b) / size * 65_536;
      assertThat(Math.hypot(from.x() - to.x(), from.y() - to.y()))
          .isCloseTo(units, within(units * 0.001 + Math.sqrt(2)));
    }
  }

  private static Place anywhere(Projection area, Random random) {
    double east = random.nextDouble(-0.333, 0.666) * area.sizeMetres();
    double north = random.nextDouble(-0.333, 0.666) * area.sizeMetres();
    return area.origin().go(Math.toDegrees(Math.atan2(east, north)), Math.hypot(east, north));
  }

  @Test
  void findsThePlaceOfCoordinates() {
    Projection area = new Projection(new Place(-16.8, 179.99), 16_000);
    for (Projection.Point point :
        List.of(new Projection.Point(0, 0xffff), new Projection.Point(0x9000, 7))) {
      assertThat(area.project(area.placeOf(point))).isEqualTo(point);
    }
  }
}
