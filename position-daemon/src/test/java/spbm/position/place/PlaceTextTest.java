package spbm.position.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceTextTest {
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
