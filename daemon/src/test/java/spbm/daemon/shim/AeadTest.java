package spbm.daemon.shim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import spbm.routing.sealing.Aead;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.sealing.Sealer;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Writer;

/** OpenSSL's cipher and the JDK's, against RFC 8439 and against each other. */
class AeadTest {
  private static final Aead OPENSSL = new OpenSslAead("libcrypto.so.3");
  static final List<Aead> BOTH = List.of(OPENSSL, new JdkAead());

  private static final long SENDER = 0x0200_0000_0001L;
  private static final long RECEIVER = 0x0200_0000_0002L;

  @ParameterizedTest
  @FieldSource("BOTH")
  void passesTheVectorOfSection282(Aead cipher) {
    assertVector(
        cipher,
        hex("808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9f"),
        hex("070000004041424344454647"),
        hex("50515253c0c1c2c3c4c5c6c7"),
        "Ladies and Gentlemen of the class of '99: If I could offer you only one tip for the"
            + " future, sunscreen would be it.",
        hex(
            """
            d31a8d34648e60db7b86afbc53ef7ec2a4aded51296e08fea9e2b5a736ee62d6
            3dbea45e8ca9671282fafb69da92728b1a71de0a9e060b2905d6a5b67ecd3b36
            92ddbd7f2d778b8c9803aee328091b58fab324e4fad675945585808b4831d7bc
            3ff4def08e4b7a9de576d26586cec64b6116 1ae10b594f09e26a7e902ecbd0600691
            """));
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void passesTheVectorOfAppendixA5(Aead cipher) {
    assertVector(
        cipher,
        hex("1c9240a5eb55d38af333888604f6b5f0473917c1402b80099dca5cbc207075c0"),
        hex("000000000102030405060708"),
        hex("f33388860000000000004e91"),
        "Internet-Drafts are draft documents valid for a maximum of six months and may be updated,"
            + " replaced, or obsoleted by other documents at any time. It is inappropriate to use"
            + " Internet-Drafts as reference material or to cite them other than as"
            + " /“work in progress./”",
        hex(
            """
            64a0861575861af460f062c79be643bd5e805cfd345cf389f108670ac76c8cb2
            4c6cfc18755d43eea09ee94e382d26b0bdb7b73c321b0100d4f03b7f355894cf
            332f830e710b97ce98c8a84abd0b948114ad176e008d33bd60f982b1ff37c855
            9797a06ef4f0ef61c186324e2b3506383606907b6a7c02b0f9f6157b53c867e4
            b9166c767b804d46a59b5216cde7a4e99040c5a40433225ee282a1b0a06c523e
            af4534d7f83fa1155b0047718cbc546a0d072b04b3564eea1b422273f548271a
            0bb2316053fa76991955ebd63159434ecebb4e466dae5a1073a6727627097a10
            49e617d91d361094fa68f0ff77987130305beaba2eda04df997b714d6c6f2c29
            a6ad5cb4022b02709b eead9d67890cbb22392336fea1851f38
            """));
  }

  @Property(tries = 300)
  void eachOpensTheOthersFramesAndNeitherOpensAChangedOne(
      @ForAll long seed,
      @ForAll
          @IntRange(max = Envelope.MAX_FRAME_BYTES - Envelope.SEALED_HEADER_BYTES - Aead.TAG_BYTES)
          int length) {
    SplittableRandom random = new SplittableRandom(seed);
    List<MeshKey> keys = List.of(MeshKey.random(random));
    byte[] content = new byte[length];
    random.nextBytes(content);
    long session = random.nextLong() >>> 16;
    long stamp = random.nextLong() >>> 16;
    List<Sealer> sealers =
        List.of(new Sealer(SENDER, keys, OPENSSL), new Sealer(SENDER, keys, new JdkAead()));
    Writer frame = new Writer();
    Writer twin = new Writer();
    sealers.get(0).seal(frame, 0, session, stamp, RECEIVER, writer(content));
    sealers.get(1).seal(twin, 0, session, stamp, RECEIVER, writer(content));
    assertThat(frame.toBytes()).isEqualTo(twin.toBytes());

    int offset = random.nextInt(20);
    byte[] heard = writer(new byte[offset]).bytes(frame).toBytes();
    byte[] changed = heard.clone();
    changed[random.nextInt(offset, changed.length)] ^= (byte) (1 << random.nextInt(8));
    for (Sealer each : sealers) {
      Writer opened = new Writer().u8(7);
      assertThat(each.open(SENDER, RECEIVER, changed, offset, frame.length(), opened)).isFalse();
      assertThat(each.open(SENDER, SENDER, heard, offset, frame.length(), opened)).isFalse();
      assertThat(each.open(SENDER, RECEIVER, heard, offset, frame.length(), opened)).isTrue();
      assertThat(opened.toBytes()).isEqualTo(content);
    }
  }

  @Test
  void openSslAllocatesNothingForAFrame() {
    Sealer sealer = new Sealer(SENDER, List.of(MeshKey.parse("01".repeat(32))), OPENSSL);
    Writer content = writer(new byte[1000]);
    Writer frame = new Writer();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int frames = 20_000;
    long beforeBytes = threads.getCurrentThreadAllocatedBytes();
    for (int stamp = 0; stamp < frames; stamp++) {
      sealer.seal(frame, 0, 1, stamp, RECEIVER, content);
      sealer.open(SENDER, RECEIVER, frame.array(), 0, frame.length(), content);
    }
    // The first frame grows the buffers. The smallest object for each would be 16 bytes.
    assertThat((threads.getCurrentThreadAllocatedBytes() - beforeBytes) / frames).isLessThan(8);
  }

  private static void assertVector(
      Aead cipher, byte[] key, byte[] nonce, byte[] associated, String text, byte[] sealed) {
    Writer out = new Writer();
    cipher.seal(key, nonce, associated, writer(text.getBytes(UTF_8)), out);
    assertThat(out.toBytes()).isEqualTo(sealed);
    assertThat(cipher.open(key, nonce, associated, sealed, 0, sealed.length, out)).isTrue();
    assertThat(new String(out.toBytes(), UTF_8)).isEqualTo(text);
  }

  private static Writer writer(byte[] bytes) {
    return new Writer().bytes(bytes, 0, bytes.length);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
  }
}
