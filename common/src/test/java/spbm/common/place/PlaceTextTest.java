package spbm.common.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.Assignment;

class PlaceTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "geo:-33.51,151.255",
        "GEO:-33.51,151.255,12;crs=wgs84;u=35",
        "geo:0,0?q=-33.51,151.255(Camp)",
        "https://www.google.com/maps/@-33.51,151.255,15z",
        "https://www.google.com/maps/place/100%/@-33.4,151.2,9z/data=!3m1!8m2!3d-33.51!4d151.255",
        "https://www.google.com/maps/search/?api=1&query=-33.51%2C+151.255",
        "maps.google.com/?q=-33.51,151.255",
        "https://www.openstreetmap.org/#map=15/-33.51/151.255&layers=C",
        "https://www.openstreetmap.org/?mlat=-33.51&mlon=151.255#map=9/-33.4/151.2",
        "https://maps.apple.com/?q=Camp&ll=-33.51,151.255",
        "https://www.bing.com/maps?cp=-33.51%7E151.255&lvl=11",
        "https://yandex.com/maps/?ll=151.255%2C-33.51&z=10"
      })
  void readsEachLink(String text) {
    assertThat(PlaceText.parse(text)).isEqualTo(new Place(-33.51, 151.255));
  }

  /** The degrees are GeoConvert's, for the square's south-west corner. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          32UMV6132681786 | 49.4874806 | 8.4660197
          MGRS: 32u mv 61326 81786 | 49.4874806 | 8.4660197
          32U MV 61 81 | 49.4803901 | 8.4615963
          27W VL 99000 98000 | 64.0088455 | -21.0204513
          56HLH3478652080 | -33.8586639 | 151.2140229
          1KAB8034540000 | -16.8013577 | -179.9987651
          32U 0461326 5481786 | 49.4874806 | 8.4660197
          UTM zone 32 N, 461326mE, 5481786mN | 49.4874806 | 8.4660197
          18S 323394 4307396 | 38.8977032 | -77.0365035
          56S 334786 6252080 | -33.8586639 | 151.2140229
          19 south 545000 3927000 | -54.8021511 | -68.2999637
          """)
  void readsEachGrid(String text, double latitude, double longitude) {
    assertThat(PlaceText.parse(text).metresTo(new Place(latitude, longitude))).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "49.5,8.25",
        "'49.5 8.25'",
        "'4.95e1, 8.25'",
        "N 49° 30.0 E 008° 15.0",
        "geo:49.5,8.25,100"
      })
  void anOriginBecomesTwoNumbers(String value) {
    assertThat(Origin.inDegrees(Assignment.parse("Area.Origin=" + value)).value())
        .isEqualTo(List.of(49.5, 8.25));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-33.51,151.255",
        " [−33.51, +151.255] ",
        "-33.51 151.255",
        "33.51° S, 151.255° E",
        "33°30'36\"S 151°15'18\"E",
        "33° 30′ 36″ S, 151° 15′ 18″ E",
        "33\uFFFD\uFFFD30'36\"S 151\uFFFD\uFFFD15'18\"E",
        "33:30:36s,151:15:18e",
        "-33 30 36; 151 15 18",
        "33d30m36sS 151d15m18sE",
        "33d30m36S 151d15m18E",
        "33d30.6mS,151d15.3mE",
        "S33°30.6' E151°15.3'",
        "151.255E 33.51S"
      })
  void readsEachSpelling(String text) {
    assertThat(PlaceText.parse(text).metresTo(new Place(-33.51, 151.255))).isLessThan(0.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "49.5",
        "32U MV 6132 817860",
        "32U MV 613268178",
        "32U AV 61326 81786",
        "32U MK 61326 81786",
        "61U 461326 5481786",
        "32U 5481786 461326",
        "32T 461326 5481786",
        "geo:0,0?q=Mannheim",
        "geo:1,2;crs=moon",
        "https://maps.app.goo.gl/abc123",
        "49,5 8,4",
        "49,5,8,4",
        "151,33",
        "0,181",
        "NaN,1",
        "1e1,2",
        "1N,2S",
        "-1S,2E",
        "1:60,2",
        "1.5:30,2",
        "49 29 8 27",
        "\uFFFD\uFFFD\uFFFD33.5,151"
      })
  void refusesWhatIsWrongOrAmbiguous(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> PlaceText.parse(text));
  }
}
