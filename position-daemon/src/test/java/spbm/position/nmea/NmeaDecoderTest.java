package spbm.position.nmea;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.position.nmea.Nmea.lines;
import static spbm.position.nmea.Nmea.rows;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.place.Place;
import spbm.position.fix.Fix;
import spbm.position.source.NmeaFile;

class NmeaDecoderTest {
  private static final String GGA =
      "GPGGA,235959.50,3327.000,S,07039.600,W,1,08,0.9,570.0,M,28.1,M,,";
  private static final String RMC = "GNRMC,235959.50,A,3327.000,S,07039.600,W,0.0,,311224,,,A";
  private static final String NEXT = "GNRMC,000000.50,A,3327.060,S,07039.660,W,0.0,,010125,,,A";
  private static final String ROW = "23:59:59.500,-33.450000000,-70.660000000";
  private static final String NEXT_ROW = "00:00:00.500,-33.451000000,-70.661000000";
  private static final String LOG = lines(GGA, "GPGSV,1,1,01,07,40,083,46", RMC, NEXT);

  @Test
  void givesOneRowAnEpochOverMidnightInTheSouthWest() {
    assertThat(rows(LOG)).containsExactly(ROW, NEXT_ROW);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        GGA,
        RMC,
        "IIGLL,3327.000,S,07039.600,W,235959.5,A",
        "BDGNS,235959.500,3327.000,S,07039.600,W,NNA,08,0.9,570.0,28.1,,",
        "GPRMC,235959.50,A,3327.000,S,7039.600,W,0.0,,311224,,",
        "gpgll,3327.000,s,07039.600,w,235959.5,a,d"
      })
  void readsEachTypeFromAnyTalkerWithOrWithoutChecksum(String body) {
    assertThat(rows(lines(body))).containsExactly(ROW);
    assertThat(rows("$" + body)).containsExactly(ROW);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GPGGA,235959.50,3327.000,S,07039.600,W,0,00,,,M,,M,,",
        "GPGGA,235959.50,3327.000,S,07039.600,W,,00,,,M,,M,,",
        "GPGGA,235959.50,3327.000,S,07039.600,W,1,00,,,M,,M,,",
        "GPRMC,235959.50,V,3327.000,S,07039.600,W,0.0,,311224,,,A",
        "GPRMC,235959.50,A,3327.000,S,07039.600,W,0.0,,311224,,,N",
        "GPGLL,3327.000,S,07039.600,W,235959.5,V",
        "GNGNS,235959.50,3327.000,S,07039.600,W,NN,00,,,,,",
        "GPRMC,235959.50,A,0000.000,N,00000.000,E,0.0,,311224,,",
        "GPRMC,235959.50,A,,,,,0.0,,311224,,",
        "GPRMC,235959.50,A,9127.000,S,07039.600,W,0.0,,311224,,",
        "GPRMC,235959.50,A,3367.000,S,07039.600,W,0.0,,311224,,",
        "GPRMC,235959.50,A,3327.000,,07039.600,W,0.0,,311224,,",
        "GPRMC,235959.50,A,3e3,S,07039.600,W,0.0,,311224,,",
        "GPRMC,256100.00,A,3327.000,S,07039.600,W,0.0,,311224,,",
        "PGRMC,235959.50,A,3327.000,S,07039.600,W,0.0,,311224,,"
      })
  void givesNoRowForVoidOrImpossibleFixes(String body) {
    assertThat(rows(lines(body))).isEmpty();
  }

  @Test
  void refusesAWrongChecksum() {
    assertThat(rows(lines(GGA).replace("3327", "3328") + lines(NEXT))).containsExactly(NEXT_ROW);
  }

  @Test
  void aLineCutAnywhereGivesTheTrueRowOrNone() {
    String voided = lines("GPGLL,3327.000,S,07039.600,W,235959.5,V,N");
    for (String end : List.of("", "\n")) {
      for (int cut = 0; cut < voided.length(); cut++) {
        assertThat(rows(voided.substring(0, cut) + end + lines(NEXT))).containsExactly(NEXT_ROW);
        assertThat(rows(lines(GGA).substring(0, cut) + end + lines(NEXT)))
            .contains(NEXT_ROW)
            .isSubsetOf(ROW, NEXT_ROW);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r", "\r\r\n", "", ",1735689599500\n", "\"\n\"2024-12-31 <gps> "})
  void takesAnyLineEndAndLoggersNotes(String between) {
    assertThat(rows(LOG.replace("\r\n", between))).containsExactly(ROW, NEXT_ROW);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void takesAnyUnicodeEncoding(String charset) {
    assertThat(rows(("\uFEFF" + LOG).getBytes(Charset.forName(charset))))
        .containsExactly(ROW, NEXT_ROW);
  }

  @Test
  void passesOverNoiseAndAnEndlessLine() {
    byte[] bytes = new byte[1 << 20];
    new Random(1).nextBytes(bytes);
    String noise = new String(bytes, StandardCharsets.ISO_8859_1);
    String endless = "$" + NEXT + ",".repeat(1 << 20) + "\n";
    assertThat(rows(noise + lines(GGA) + noise + endless + lines(RMC))).containsExactly(ROW);
  }

  @Test
  void noLocaleChangesARow() {
    Locale before = Locale.getDefault();
    try {
      for (String tag : List.of("de-DE", "tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertThat(rows(LOG)).containsExactly(ROW, NEXT_ROW);
        assertThat(new Place(-1.5, 2)).hasToString("-1.50000, 2.00000");
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void keepsALeapSecond() {
    assertThat(rows(lines(RMC.replace("235959.50", "235960"))).get(0)).startsWith("23:59:60.000,");
  }

  @Test
  void aGllWithNoTimeJoinsItsEpochOrStandsAlone() {
    String old = "GPGLL,3327.000,S,07039.600,W";
    assertThat(rows(lines(RMC, old, NEXT))).containsExactly(ROW, NEXT_ROW);
    assertThat(rows(lines(old))).containsExactly(",-33.450000000,-70.660000000");
  }

  @Test
  void aLaterVoidSentenceVoidsItsOwnEpochOnly() {
    assertThat(rows(lines(GGA, RMC.replace(",A,", ",V,")))).isEmpty();
    assertThat(rows(lines(GGA, "GPRMC,,V,,,,,,,,,,N"))).containsExactly(ROW);
  }

  /** In differential mode a sentence for each constellation follows, with its satellites only. */
  @Test
  void aGnsWithoutAModeSaysNothingOfTheFix() {
    String fix = "GNGNS,235959.50,3327.000,S,07039.600,W,RR,13,0.9,570.0,28.1,,";
    assertThat(rows(lines(fix, "GPGNS,235959.50,,,,,,8,,,,1.0,23"))).containsExactly(ROW);
  }

  @ParameterizedTest
  @CsvSource({"6, E", "7, M", "8, S"})
  void aPlaceThatWasNotMeasuredDoesNotReviveAVoidEpoch(String quality, String mode) {
    for (String unmeasured :
        List.of(
            GGA.replace(",W,1,", ",W," + quality + ","),
            "GPRMC,235959.50,A,3327.000,S,07039.600,W,0.0,,311224,,," + mode,
            "GPGLL,3327.000,S,07039.600,W,235959.5,A," + mode,
            "GNGNS,235959.50,3327.000,S,07039.600,W,N" + mode + ",08,0.9,570.0,28.1,,")) {
      assertThat(rows(lines(RMC.replace(",A,", ",V,"), unmeasured))).as(unmeasured).isEmpty();
      assertThat(rows(lines(RMC, unmeasured))).as(unmeasured).containsExactly(ROW);
    }
  }

  @Test
  void fixesWithOneTimeAreReplayedWithoutAWait() {
    assertThat(NmeaFile.gapMillis(new Fix(1000, null), new Fix(1000, null))).isZero();
  }

  @Test
  void aPauseReportsTheEpochOnce() {
    List<Fix> fixes = new ArrayList<>();
    NmeaDecoder decoder = new NmeaDecoder(fixes::add);
    for (String body : List.of(GGA, RMC, NEXT)) {
      byte[] bytes = lines(body).getBytes(StandardCharsets.US_ASCII);
      decoder.accept(bytes, bytes.length);
      decoder.pause();
    }
    assertThat(fixes).extracting(Fix::timeMillis).containsExactly(86_399_500, 500);
    assertThat(NmeaFile.gapMillis(fixes.get(0), new Fix(1500, null))).isEqualTo(2000);
  }
}
