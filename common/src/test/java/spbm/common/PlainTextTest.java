package spbm.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1970-01-01T00:00:00.000Z",
        "1969-12-31T23:59:59.999Z",
        "2028-02-29T07:08:09.010Z"
      })
  void timesAreIso8601(String time) {
    assertThat(PlainText.timestamp(Instant.parse(time).toEpochMilli())).isEqualTo(time);
  }

  @Test
  void numbersIgnoreTheUsersLocale() {
    Locale usual = Locale.getDefault(Locale.Category.FORMAT);
    Locale.setDefault(Locale.Category.FORMAT, Locale.GERMANY);
    try {
      assertThat(PlainText.format("%5.1f %d", -1.25, 1000)).isEqualTo(" -1.3 1000");
    } finally {
      Locale.setDefault(Locale.Category.FORMAT, usual);
    }
  }
}
