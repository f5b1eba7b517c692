package spbm.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserInputTest {
  private static final String TEXT =
      "# Köln\nname = \"Gelände\"\n[radio]\nrange = 2.5\nlist = [[1, 2], [true]]\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyEncodingAndLineEndGivesTheSameAssignments(String charset, boolean marked)
      throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = (marked ? "\uFEFF" : "") + TEXT.replace("\n", end);
      Path file = Files.write(folder.resolve("a.toml"), text.getBytes(Charset.forName(charset)));
      assertThat(TomlFile.read(file, TomlLimits.USUAL))
          .containsExactly(
              new Assignment("name", "Gelände", file + ":2"),
              new Assignment("radio.range", 2.5, file + ":4"),
              new Assignment("radio.list", List.of(List.of(1L, 2L), List.of(true)), file + ":5"));
    }
  }

  @Test
  void whatIsNotASmallTextFileIsRefused() throws IOException {
    Path exact = Files.writeString(folder.resolve("ten"), "0123456789");
    assertThat(TextFiles.read(exact, 10)).hasSize(10);
    assertThatThrownBy(() -> TextFiles.read(exact, 9)).hasMessageContaining("limit of 9 bytes");
    assertThatThrownBy(() -> TextFiles.read(Path.of("/dev/zero"), 9))
        .hasMessageContaining("limit of 9 bytes");
    assertThatThrownBy(() -> TextFiles.read(folder, 9)).isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> TextFiles.read(folder.resolve("none"), 9))
        .hasMessageContaining("no such file");
    assertThatThrownBy(
            () -> TextFiles.decode("binary\0rubbish".getBytes(StandardCharsets.UTF_8), "f"))
        .hasMessageContaining("not text");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "area.origin = 49.4875, 8.466|brackets or quotes: area.origin = [49.4875, 8.466]",
        "origin = 49°29'15\"N 8°E # camp|origin = \"49°29'15\\\"N 8°E\"",
        "size = 16,000|like 16000",
        "range = 250 m|leave the unit out",
        "wait = True|small letters",
        "interface: wlan0|write =",
        "; a comment|with #",
        "// a comment|with #",
        "join = [239.1.1.1]|text in \"quotes\"",
        "trace = \"C:\\moves\"|single quotes",
        "[area|close the bracket"
      })
  void saysWhatToChangeInTheLine(String line, String remedy) {
    assertThatThrownBy(() -> TomlFile.parse(line + "\n", "f"))
        .hasMessageStartingWith("f:1: ")
        .hasMessageContaining(remedy);
  }

  @Test
  void aLongFileIsReadWholeWhereverItsStartEnds() {
    for (String text :
        List.of(
            "a = [\n" + "[1, 'b'], # c\n\n".repeat(700) + "]",
            "a = \"\"\"\n" + "some words\n".repeat(900) + "\"\"\"",
            "a = '''\n" + "some words\n".repeat(900) + "'''")) {
      for (int shift = 0; shift < 16; shift++) {
        assertThat(TomlFile.parse(" ".repeat(shift) + text, "f")).hasSize(1);
      }
    }
  }

  @Test
  void limitsCountItemsHoweverTheyAreWritten() {
    TomlLimits limits = new TomlLimits(100, 30, Map.of("few", 2));
    limits.check(
        "few = [[1, 2, 3], 'a,[b', # c, d" + "e".repeat(200) + "\n]\nmore = [1, 2, 3]", "f");
    for (String text : List.of("[a]\nFew = [1,2,3]", "\na = {b.\"few\"=[1, \"\\\"\", [],]}")) {
      assertThatThrownBy(() -> limits.check(text, "f"))
          .hasMessage("f:2: few has too many items; list at most 2");
    }
    assertThatThrownBy(() -> limits.check("a = '''" + "#\n".repeat(50), "f"))
        .hasMessageContaining("over 100 characters");
    assertThatThrownBy(() -> limits.check("a.".repeat(20), "f"))
        .hasMessageContaining("over 30 words");
  }

  @Test
  void aFaultNamesItsLineAndItsRemedy() {
    assertThatThrownBy(() -> TomlFile.parse("a = 1\nb = wlan0", "f"))
        .hasMessageStartingWith("f:2: ")
        .hasMessageContaining("quotes");
    assertThatThrownBy(() -> TomlFile.parse("b = \u201cwlan0\u201d", "f"))
        .hasMessageContaining("curly quotes");
    assertThatThrownBy(() -> TomlFile.parse("a = 1\nA = 2", "f"))
        .hasMessage("f:2: A is also set at f:1; keep one");
    assertThatThrownBy(() -> TomlFile.parse("[[a]]\nb = 1", "f"))
        .hasMessageContaining("single brackets");
    assertThatThrownBy(() -> TomlFile.parse("a = " + "[".repeat(20_000), "f"))
        .isInstanceOf(UsageException.class);
  }

  @Test
  void setTakesValuesAsAShellLeavesThem() {
    Map<String, Object> values =
        Map.of(
            "12",
            12L,
            "0x88b5",
            0x88b5L,
            "-1.5e3",
            -1500.0,
            "TRUE",
            true,
            "239.1.1.1",
            "239.1.1.1",
            "[239.1.1.1, \"ff15::1\"]",
            List.of("239.1.1.1", "ff15::1"),
            "a,'b,c'",
            List.of("a", "b,c"),
            "[[0,3]]",
            List.of(List.of(0L, 3L)),
            "[::1]:8080",
            "[::1]:8080",
            "[]",
            List.of());
    values.forEach(
        (text, value) ->
            assertThat(Assignment.parse("k=" + text))
                .isEqualTo(new Assignment("k", value, "--set")));
    assertThat(Assignment.parse("k=/home/o'neill/key").value()).isEqualTo("/home/o'neill/key");
    for (String wrong :
        List.of("k", "=1", "k=[1", "k='a", "k=" + "[".repeat(99) + "]".repeat(99))) {
      assertThatThrownBy(() -> Assignment.parse(wrong)).isInstanceOf(UsageException.class);
    }
  }
}
