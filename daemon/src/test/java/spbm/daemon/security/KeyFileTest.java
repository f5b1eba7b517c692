package spbm.daemon.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.UsageException;
import spbm.routing.sealing.MeshKey;

class KeyFileTest {
  private static final String OLD = "0a".repeat(32);
  private static final String NEW = "0b".repeat(32);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileAsEditorsSaveItGivesTheSameKeys(String charset) throws IOException {
    String text = "\uFEFF# ours\r\n\r\n " + OLD.toUpperCase(Locale.ROOT) + "\u00a0# old\r\n" + NEW;
    Path path = write("");
    Files.writeString(path, text, Charset.forName(charset));
    assertThat(new KeyFile(path).keys()).containsExactly(MeshKey.parse(OLD), MeshKey.parse(NEW));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rw-r-----", "rw----r--", "rw--w----", "rw-----w-"})
  void aFileOpenToOthersIsRefused(String mode) throws IOException {
    Path path = Files.setPosixFilePermissions(write(OLD), PosixFilePermissions.fromString(mode));
    assertThatThrownBy(() -> new KeyFile(path))
        .isInstanceOf(UsageException.class)
        .hasMessageEndingWith("run chmod 600 " + path);
  }

  @Test
  void eachFaultIsNamedWithoutQuotingTheFile() throws IOException {
    assertRefused(write("# nothing\n"), "holds no key");
    assertRefused(write("\n" + OLD.substring(1)), "key:2: a key is 64 hexadecimal digits");
    assertRefused(write(OLD + "\n" + NEW + "\n" + "0c".repeat(32)), "more than two keys");
    assertRefused(write("#".repeat(70_000)), "larger than the limit");
    assertRefused(folder.resolve("absent"), "no such file");
    assertRefused(folder, "is not a file");
  }

  @Test
  void aReloadTakesGoodKeysAndKeepsThemThroughABadFile() throws IOException {
    KeyFile file = new KeyFile(write(OLD));
    assertThat(file.reload()).isFalse();
    write("half a");
    assertThat(file.reload()).isFalse();
    assertThat(file.keys()).containsExactly(MeshKey.parse(OLD));
    assertThat(file.warnings()).singleElement().asString().startsWith("keeping the last good key");
    write(NEW + "\n" + OLD);
    assertThat(file.reload()).isTrue();
    assertThat(file.keys()).containsExactly(MeshKey.parse(NEW), MeshKey.parse(OLD));
    assertThat(file.warnings()).isEmpty();
  }

  private static void assertRefused(Path path, String cause) {
    assertThatThrownBy(() -> new KeyFile(path))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("0a0a");
  }

  private Path write(String text) throws IOException {
    Path path = Files.writeString(folder.resolve("key"), text);
    return Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
  }
}
