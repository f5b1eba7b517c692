package spbm.position.cot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.common.place.Place;
import spbm.position.feed.StateLog;
import spbm.position.fix.Fix;

class CotReportTest {
  private static final Fix FIX = new Fix(34_200_250, new Place(49.4875, -8.466));

  @Test
  void bothFormsGiveTheSameReport() throws IOException {
    byte[] protobuf = CotEvents.protobuf("192.168.7.3:4242:tcp", "");
    assertThat(CotReport.parse(protobuf, protobuf.length))
        .isEqualTo(new CotReport("ANDROID-1", "R&D", FIX, true))
        .isEqualTo(parse(CotEvents.XML));
  }

  @ParameterizedTest
  @CsvSource({
    "a-f-G-U-C, m-g, a, '', true",
    "a-f-A, h-e, a, <takv/>, true",
    "a-f-G, h-g-i-g-o, marker, <contact callsign='F.1'/>, false",
    "a-f-G, m-g, marker, <link relation='p-p'/>, false",
    "a-h-G, m-g, enemy, '', false",
    "a-f-A-M-H-Q, m-g, drone, '', false",
    "b-t-f, h-g-i-g-o, chat, <__group/>, false",
    "a-f-G-E, m-g, SPBM-02:00:00:00:00:01, <takv/>, false"
  })
  void takesOnlyWhatADeviceSaysOfItself(
      String type, String how, String uid, String detail, boolean own) throws IOException {
    String event =
        "<event type='%s' how='%s' uid='%s'><point lat='1' lon='2'/><detail>%s</detail></event>";
    assertThat(parse(event.formatted(type, how, uid, detail)) != null).isEqualTo(own);
  }

  @Test
  void aMarkerInProtobufIsNoReport() throws IOException {
    byte[] marker = CotEvents.protobuf("", "<archive/>");
    assertThat(CotReport.parse(marker, marker.length)).isNull();
  }

  @Test
  void zerosAreNoFix() throws IOException {
    assertThat(parse(CotEvents.XML.replaceAll("49.4875|-8.466", "0.0")).fix().place()).isNull();
  }

  @Test
  void refusesWhatIsCutTooLargeOrNowhere() {
    byte[] protobuf = CotEvents.protobuf("a", "");
    assertThatIOException().isThrownBy(() -> CotReport.parse(protobuf, protobuf.length - 1));
    assertThatIOException().isThrownBy(() -> parse(CotEvents.XML.replace("</event>", "")));
    assertThatIOException().isThrownBy(() -> parse(CotEvents.XML.replace("49.4875", "NaN")));
    assertThatIOException()
        .isThrownBy(() -> parse(CotEvents.XML + " ".repeat(CotReport.MAX_BYTES)))
        .withMessageContaining("over 16384 bytes");
  }

  @Test
  void loadsNoExternalEntity(@TempDir Path folder) throws IOException {
    Path point = Files.writeString(folder.resolve("point"), "<point lat='1' lon='2'/>");
    String declaration = "<!DOCTYPE event [<!ENTITY e SYSTEM '" + point.toUri() + "'>]>";
    assertThat(parse(declaration + CotEvents.XML.replace("<detail>", "&e;<detail>")).fix())
        .isEqualTo(FIX);
  }

  @Test
  void keepsToOneDeviceUntilItFallsSilentAndNeverToOneThatItRelays() throws IOException {
    List<String> log = new ArrayList<>();
    DeviceChoice choice = new DeviceChoice(100, new StateLog(log::add));
    InetAddress first = InetAddress.getByName("192.168.7.3");
    InetAddress second = InetAddress.getByName("192.168.7.4");
    assertThat(choice.takes(new CotReport("tag", "tag", FIX, false), first, 0)).isTrue();
    assertThat(choice.takes(signed("own"), first, 1)).isTrue();
    assertThat(choice.takes(signed("relayed"), first, 2)).isFalse();
    assertThat(choice.takes(signed("spare"), second, 3)).isFalse();
    assertThat(choice.takes(signed("relayed"), first, 200)).isFalse();
    assertThat(choice.takes(signed("spare"), second, 201)).isTrue();
    assertThat(log).anyMatch(line -> line.contains("--cot-device"));
  }

  private static CotReport signed(String uid) {
    return new CotReport(uid, uid, FIX, true);
  }

  private static CotReport parse(String xml) throws IOException {
    byte[] bytes = xml.getBytes(StandardCharsets.UTF_8);
    return CotReport.parse(bytes, bytes.length);
  }
}
