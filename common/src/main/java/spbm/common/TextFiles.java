package spbm.common;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads text as people really save it: UTF-8, UTF-16, UTF-32 or Windows-1252, any line ending. */
public final class TextFiles {
  private static final int SAMPLE_BYTES = 512;

  private TextFiles() {}

  /**
   * The file's text, with {@code \n} line ends and no byte-order mark.
   *
   * @throws UsageException if it cannot be read, is not text or is larger than the limit
   */
  public static String read(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      // Pipes and devices have no size, so the read is bounded too.
      if (Files.size(file) <= maxBytes) {
        byte[] bytes = in.readNBytes(maxBytes);
        if (in.read() < 0) {
          return decode(bytes, file.toString());
        }
      }
    } catch (IOException e) {
      throw new UsageException(
          "cannot read " + file + ": " + Errors.reason(e) + "; check the name and who may read it");
    }
    throw new UsageException(
        file
            + " is larger than the limit of "
            + maxBytes
            + " bytes; check that it is the right file");
  }

  /** As {@link #read}, for bytes at hand. The name is for messages. */
  public static String decode(byte[] bytes, String name) {
    Charset charset = charsetOf(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(StandardCharsets.UTF_8)) {
        throw new UsageException(name + " is damaged or not text; save it as UTF-8 text");
      }
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    if (text.indexOf('\0') >= 0) {
      throw new UsageException(name + " holds zero bytes, so is not text; save it as UTF-8 text");
    }
    // Files that were joined have a mark in the middle, and DOS editors end with Ctrl-Z.
    text = text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
    return text.endsWith("\032") ? text.substring(0, text.length() - 1) : text;
  }

  /** The Unicode encoding that the first bytes suggest, by their mark or by where the zeros are. */
  public static Charset charsetOf(byte[] start) {
    int length = Math.min(start.length, SAMPLE_BYTES);
    int[] zeros = new int[4];
    for (int i = 0; i < length; i++) {
      zeros[i % 4] += start[i] == 0 ? 1 : 0;
    }
    int mark = length < 2 ? 0 : (start[0] & 0xff) << 8 | start[1] & 0xff;
    if (zeros[1] + zeros[2] > length * 3 / 8 && zeros[0] + zeros[3] > length / 8) {
      return Charset.forName(zeros[3] > zeros[0] ? "UTF-32LE" : "UTF-32BE");
    } else if (mark == 0xfffe || zeros[1] + zeros[3] > length / 4) {
      return StandardCharsets.UTF_16LE;
    } else if (mark == 0xfeff || zeros[0] + zeros[2] > length / 4) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }
}
