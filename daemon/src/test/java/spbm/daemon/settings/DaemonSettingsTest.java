package spbm.daemon.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.common.Assignment;
import spbm.common.TomlFile;
import spbm.common.UsageException;
import spbm.routing.geo.Area;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;
import spbm.routing.stack.Protocols;

class DaemonSettingsTest {
  private static final Path ROOT = Path.of(System.getProperty("spbm.root"));

  @TempDir Path folder;

  @Test
  void theShippedFileAndTheManualNameEachGeneralSettingWithItsTrueDefault() throws IOException {
    String shipped = Files.readString(ROOT.resolve("conf/spbm.toml"));
    assertThat(TomlFile.parse(shipped, "as shipped"))
        .extracting(each -> each.key() + " = " + each.value())
        .containsExactly("unicast.carry = true");
    shipped = shipped.replace("unicast.carry = true", "unicast.carry = false");
    Settings shown = DaemonSettings.defaults();
    for (Assignment each : TomlFile.parse(shipped.replaceAll("(?m)^#(?=\\w)", ""), "uncommented")) {
      shown = shown.with(each.key(), each.value(), each.where());
    }
    List<Setting<?>> general = new ArrayList<>(List.of(Protocols.PROTOCOL));
    general.addAll(DaemonSettings.OWN);
    general.addAll(MeshSettings.ALL);
    String manual = Files.readString(ROOT.resolve("docs/settings.md"));
    for (Setting<?> setting : general) {
      assertThat(shown.isSet(setting)).as("conf/spbm.toml names %s", setting.key()).isTrue();
      assertThat(shown.get(setting)).as(setting.key()).isEqualTo(setting.defaultValue());
      assertThat(manual).contains("| `" + setting.key() + "` |");
    }
  }

  @Test
  void whatIsListedCanBeReadBackAsASettingsFile() {
    Settings defaults = DaemonSettings.defaults();
    for (Setting<?> setting : defaults.known()) {
      Assignment read = TomlFile.parse(SettingsText.line(defaults, setting), "list").get(0);
      assertThat(defaults.with(read.key(), read.value(), read.where()).get(setting))
          .isEqualTo(setting.defaultValue());
    }
  }

  @Test
  void theLastSourceNamesTheInterfacesByEitherKey() throws IOException {
    String several = " --config " + write("interfaces = [\"wlan1\", \"eth1\"]\n");
    assertThat(interfaces("--protocol spbm" + several)).containsExactly("wlan1", "eth1");
    assertThat(interfaces("-i wlan0" + several)).containsExactly("wlan0");
    assertThat(interfaces("--protocol odmrp" + several)).containsExactly("wlan1");
    String one = " --config " + write("interface = \"wlan1\"\n");
    assertThat(interfaces("-i wlan0 -i eth0" + one)).containsExactly("wlan0", "eth0");
    assertThat(interfaces("-iwlan0 --interface=eth0" + one)).containsExactly("wlan0", "eth0");
  }

  @Test
  void aValueForOneInterfaceWinsOverTheValueForAll() throws IOException {
    String file = write("interfaces = [\"a\", \"b\"]\nlink.broadcast_rate = [\"b = 0.65\", 6]\n");
    Settings settings = SpbmdOptions.parse("--config", file).orElseThrow();
    assertThat(InterfaceSettings.of(settings, "a").broadcastKbit()).isEqualTo(6000);
    assertThat(InterfaceSettings.of(settings, "b").broadcastKbit()).isEqualTo(650);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interfaces = ["a", "a"]               | name each once
          interfaces = ["a", ""]                | name each once
          interface = "a";interfaces = ["b"]    | keep one
          interface = "a";link.type = "b=ofdm"  | b is not one of this node's interfaces
          interface = "a";link.type = "wifi"    | one of dsss, ofdm, halow, wired
          interface = "a";link.unicast_rate = 0 | Mbit/s from 0.001
          """)
  void wrongInterfacesAreRefused(String lines, String cause) throws IOException {
    String file = write(lines.replace(';', '\n'));
    assertThatThrownBy(() -> SpbmdOptions.parse("--config", file)).hasMessageContaining(cause);
  }

  private static List<String> interfaces(String line) {
    Settings settings = SpbmdOptions.parse(line.split(" ")).orElseThrow();
    List<String> used = DaemonSettings.usedInterfaces(settings);
    assertThat(settings.get(DaemonSettings.INTERFACE)).isEqualTo(used.get(0));
    return used;
  }

  @Test
  void flagsOverrideTheFileHoweverTheyAreSpelled() throws IOException {
    String file =
        write(
            "interface = \"wlan1\"\nprotocol = \"odmrp\"\n[radio]\nrange = 100\n[area]\nsize = 900\n");
    for (String line :
        List.of(
            "-i wlan0 --protocol FLOOD --set radio.range=300 --config " + file,
            "-iwlan0 --protocol=FLOOD --set=radio.range=300 --config=" + file)) {
      Settings settings = SpbmdOptions.parse(line.split(" ")).orElseThrow();
      assertThat(settings.get(DaemonSettings.INTERFACE)).isEqualTo("wlan0");
      assertThat(settings.get(Protocols.PROTOCOL)).isEqualTo("flood");
      assertThat(settings.get(MeshSettings.RADIO_RANGE)).isEqualTo(300);
      assertThat(settings.get(MeshSettings.AREA_SIZE)).isEqualTo(900);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "radio.rnage = 1 | :2: unknown key 'radio.rnage'; did you mean 'radio.range'?",
        "area.capture = \"tap\" | move the line above [area]",
        "area.size = \"big\" | :2: area.size: expected a number",
        "http.listen = \"example.org:80\" | :2: http.listen: expected",
        "http.listen = 70000 | from 1 to 65535",
        "tap.name = \"a b\" | an interface's name",
        "lan.bridge = \"br0\" | set capture = \"tap\"",
        "groups.join = [\"224.0.0.251\"] | add it to groups.carry"
      })
  void aWrongSettingIsOneLineWithTheRemedy(String line, String message) throws IOException {
    String file = write("interface = \"wlan0\"\n" + line);
    assertThatThrownBy(() -> SpbmdOptions.parse("--check", "--config", file))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "8080,127.0.0.1:8080",
    ":8080,127.0.0.1:8080",
    "LocalHost:81,127.0.0.1:81",
    "0.0.0.0:80,0.0.0.0:80",
    "[::1]:80,[0:0:0:0:0:0:0:1]:80",
    "Off,off"
  })
  void httpListensOnLocalhostUnlessToldOtherwise(String typed, String meant) {
    assertThat(ListenAddress.read(typed)).isEqualTo(meant);
  }

  @Test
  void takesAnOriginInAnyFormAndKeepsItsFingerprint() throws IOException {
    for (String origin :
        List.of("[49.4875, 8.466]", "'49.4875 8.466'", "'N 49° 29.250 E 008° 27.960'")) {
      Settings settings =
          SpbmdOptions.parse("-i", "wlan0", "-c", write("area.origin = " + origin)).orElseThrow();
      assertThat(MeshSettings.area(settings).fingerprint())
          .isEqualTo(new Area(16_000, 250, List.of(49.4875, 8.466)).fingerprint());
      assertThat(Doubts.about(settings)).isEmpty();
    }
  }

  @Test
  void doubtsThousandsWrittenWithAPoint() throws IOException {
    String file = write("area.size = 16.000\nradio.range = 1.000");
    assertThat(Doubts.about(SpbmdOptions.parse("-i", "wlan0", "-c", file).orElseThrow()))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("area.size = 16 is far from the usual 16000"),
            line -> assertThat(line).startsWith("radio.range = 1 is far"));
  }

  @ParameterizedTest
  @CsvSource({"ignore, list at most 256", "join, 'over 200,000 characters'"})
  void refusesALongListBeforeParsingIt(String key, String message) throws IOException {
    // The list is not even closed.
    String file = write("groups." + key + " = [" + "'239.0.0.1', ".repeat(30_000));
    assertThatThrownBy(() -> SpbmdOptions.parse("-i", "wlan0", "-c", file))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  private String write(String text) throws IOException {
    return Files.writeString(folder.resolve("spbm.toml"), text).toString();
  }
}
